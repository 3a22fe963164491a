package knob

import (
	"os"
	"reflect"
	"strconv"
)

func Load[T any](k T) T {
	v := reflect.ValueOf(&k).Elem()
	for i := range v.NumField() {
		if s := os.Getenv(v.Type().Field(i).Name); s != "" {
			x, _ := strconv.ParseFloat(s, 64)
			v.Field(i).SetFloat(x)
		}
	}
	return k
}
