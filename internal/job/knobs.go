package job

import "hubd/internal/knob"

var K = knob.Load(struct{ Pop, Every, PerCore float64 }{5, 4, 3})
