package job

import "hubd/internal/knob"

var K = knob.Load(struct{ Pop, Every, PerCore float64 }{4, 4, 3})
