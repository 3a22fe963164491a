package cluster

import (
	"strings"
	"testing"
)

func TestAddressHoldsNoSecret(t *testing.T) {
	for url, want := range map[string]string{
		"nats://a:4222":                     "nats://a:4222",
		"a:4222, b":                         "nats://a:4222,nats://b",
		"tls://u:sekr%2Cet@a, tls://sekr@b": "tls://a,tls://b",
		"u:sekr@a,u:se@kr@b":                "nats://a,nats://b",
		"nats://a,nats://u:sekr@b":          "nats://a,nats://b",
	} {
		if got, err := (Config{URL: url}).Address(); got != want || err != nil {
			t.Errorf("%s gives %q and %v, want %q", url, got, err, want)
		}
	}
	for _, url := range []string{
		"nats://u:sekr,et@a", "nats://sekr,et@a", "sekr,et@a", "nats://sekr:12,34@a", "nats://u:x@sekr,et@a",
		"nats://sekr:12/34@a", "nats://sekr?et@a", "nats://sekr#et@a", "nats://u:sekr%@a", "nats://u:sekr et@a",
	} {
		if got, err := (Config{URL: url}).Address(); err == nil || strings.Contains(got+err.Error(), "sekr") {
			t.Errorf("%s gives %q and %v", url, got, err)
		}
	}
}
