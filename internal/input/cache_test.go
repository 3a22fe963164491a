package input

import (
	"reflect"
	"testing"

	"hubd/internal/fixture"
)

func TestCacheGivesWhatReadingAgainWould(t *testing.T) {
	content := files{
		"n": "name,x,y,demand\nA,0,0,2\nB,3,4,5\nC,6,8,1", "f": "from,to,amount\nA,B,1\nA,B,2\nC,A,4", "d": "from,to,km\nA,B,7\nB,C,2",
		"ap": "3\n0 0\n3 4\n6 8\n0 1 2\n3 0 4\n5 6 0",
	}
	cache := &Cache{}
	for _, keys := range []string{
		"nodes = 'n'\nflows = 'f'\n", "nodes = 'n'\nflows = 'f'\n" + forbidding, "file = 'ap'\n", "sites = 'n'\ncustomers = 'n'\n",
	} {
		var got, want []loaded
		onDisk := content
		for _, scales := range []string{"flow_scale = 2\ndistance_scale = 3", "", "distance_scale = 0.5"} {
			got = append(got, fixture.Must(loadWith(t, cache, keys+scales, onDisk)))
			want = append(want, fixture.Must(load(t, keys+scales, content)))
			onDisk = nil // only the first load may need the files
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, want %v", keys, got, want)
		}
	}
}
