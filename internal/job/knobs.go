package job

import "hubd/internal/knob"

var K = knob.Load(struct{ Pop, Every, PerCore float64 }{5, 2, 3})
