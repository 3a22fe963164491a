package hub

import "hubd/internal/knob"

var Stat [8]int
var K = knob.Load(struct {
	HopeHaul float64
	HopeStep float64
	Hope     float64
	PWild    float64
	Race     float64
	Least    float64
	Waste    float64
	Quota, MarginHeat, MarginStep, MarginRoom, MarginOver, Wild, Ease, Floor, Tighten, Ceil, Swap, Draws, POpen, PNear, Graft, StandDiv, Penalty,
	SettleSteep, SettleFocus, SettleSweeps, SettleHot, SettleSurveys, Cold, ScorePenalty, Sweeps, Growth, MaxGrowth, LinearSweeps, HotLow, Hot, Soft, Hard, SharpFrom, Surveys, SeedWork,
	PCross, PRework, Tries, CrossTries, PAgain, KeepRaw, Focus, Reach, Alpha, TemperCap, PTwin, Trace, MarginCap, Repeat, LightEnd, LeewayEnd, Batch, Desperate, SettleLeeway, SettleLight, Leeway, Light, Good, Hopeless, TabuHeat float64
}{
	HopeHaul: 0.7,
	HopeStep: 0.5,
	Hope:     1,
	PWild:    3,
	Race:     0.8,
	Least:    1,
	Waste:    0.45,
	Quota:    20000, MarginHeat: 4, MarginStep: 0.5, MarginRoom: 0.3, MarginOver: 1, Wild: 8, Ease: 0.95, Floor: 0.2, Tighten: 1.15, Ceil: 20, Swap: 4, Draws: 4, POpen: 0.12, PNear: 0.5, Graft: 6, StandDiv: 4, Penalty: 0.5,
	SettleSteep: 1, SettleFocus: 7, SettleSweeps: 7, SettleHot: 0.03, SettleSurveys: 2, Cold: 0.004, ScorePenalty: 1, Sweeps: 25, Growth: 0.02, MaxGrowth: 4, LinearSweeps: 32, HotLow: 0.03, Hot: 0.09, Soft: 3, Hard: 50, SharpFrom: 12, Surveys: 4, SeedWork: 2,
	PCross: 0.55, PRework: 0.3, Tries: 4, CrossTries: 3, PAgain: 0.2, KeepRaw: 0, Focus: 16, Trace: 0, MarginCap: 1, Repeat: 2, LightEnd: 0.3, LeewayEnd: 0.4, Batch: 0.5, Desperate: 1.5, SettleLeeway: 0.02, SettleLight: 1, Leeway: 0.01, Light: 1, Good: 0, Hopeless: 0.5, TabuHeat: 0.02, Reach: 1, Alpha: 0.9, TemperCap: 1, PTwin: 0.3,
})
