package facility

import "hubd/internal/knob"

var K = knob.Load(struct {
	Tries, Penalty, Hot, Cold, Sweeps, Ease, Floor, Tighten, Ceil, Whole, Partners, PRework, PCross, PDescend, Drafts, Hopeless, Focus float64
}{Tries: 12, Penalty: 0.2, Hot: 0.04, Cold: 0.002, Sweeps: 256, Ease: 0.95, Floor: 0.02, Tighten: 1.1, Ceil: 5, Whole: 2, Partners: 2, PRework: 0.3, PCross: 0.5, PDescend: 0.5, Drafts: 6, Hopeless: 0.006, Focus: 8})
