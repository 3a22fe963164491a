package hub

import "hubd/internal/knob"

var Stat [8]int
var K = knob.Load(struct {
	Budget     float64
	SameHubs   float64
	WasteLow   float64
	Jitter     float64
	Calib      float64
	MinBatch   float64
	SettleGive float64
	GiveEnd    float64
	Give       float64
	HopeHaul   float64
	HopeStep   float64
	Hope       float64
	PWild      float64
	Race       float64
	Least      float64
	Waste      float64
	Quota, MarginHeat, MarginStep, MarginRoom, MarginOver, Wild, Ease, Floor, Tighten, Ceil, Swap, Draws, POpen, PNear, Graft, StandDiv, Penalty,
	SettleSteep, SettleFocus, SettleSweeps, SettleHot, SettleSurveys, Cold, ScorePenalty, Sweeps, Growth, MaxGrowth, LinearSweeps, HotLow, Hot, Soft, Hard, SharpFrom, Surveys, SeedWork,
	PCross, PRework, Tries, CrossTries, PAgain, KeepRaw, Focus, Reach, Alpha, TemperCap, PTwin, Trace, MarginCap, Repeat, LightEnd, LeewayEnd, Batch, Desperate, SettleLeeway, SettleLight, Leeway, Light, Good, Hopeless, TabuHeat float64
}{
	Budget:     0.06,
	SameHubs:   0.5,
	WasteLow:   0.1,
	Jitter:     0.6,
	Calib:      1.5,
	MinBatch:   32,
	SettleGive: 0,
	GiveEnd:    0.25,
	Give:       0.1,
	HopeHaul:   0.4,
	HopeStep:   0.3,
	Hope:       1,
	PWild:      3,
	Race:       0.8,
	Least:      1,
	Waste:      0.45,
	Quota:      20000, MarginHeat: 1.5, MarginStep: 0.45, MarginRoom: 0.135, MarginOver: 2, Wild: 8, Ease: 0.95, Floor: 0.12, Tighten: 1.2, Ceil: 20, Swap: 5, Draws: 3, POpen: 0.12, PNear: 0.5, Graft: 5, StandDiv: 4, Penalty: 0.85,
	SettleSteep: 1, SettleFocus: 9, SettleSweeps: 8, SettleHot: 0.03, SettleSurveys: 1, Cold: 0.005, ScorePenalty: 1, Sweeps: 60, Growth: 0.04, MaxGrowth: 4, LinearSweeps: 32, HotLow: 0.02, Hot: 0.11, Soft: 6, Hard: 40, SharpFrom: 10, Surveys: 4, SeedWork: 2.5,
	PCross: 0.4, PRework: 0.2, Tries: 10, CrossTries: 2, PAgain: 0.2, KeepRaw: 0, Focus: 30, Trace: 0, MarginCap: 1, Repeat: 1.3, LightEnd: 0.12, LeewayEnd: 0.4, Batch: 0.27, Desperate: 1.5, SettleLeeway: 0.015, SettleLight: 0.6, Leeway: 0.001, Light: 0.36, Good: 0, Hopeless: 0.6, TabuHeat: 0.02, Reach: 1, Alpha: 1.2, TemperCap: 1.3, PTwin: 0.2,
})
