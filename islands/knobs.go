package islands

import "hubd/internal/knob"

var K = knob.Load(struct{ Tour, Niche, Restart, Founders, Tabu, Grace, Count, Pop, Every, Migrants float64 }{2, 0.03, 24, 2, 0.05, 24, 4, 6, 2, 1})
