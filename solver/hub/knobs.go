package hub

import "hubd/internal/knob"

var Stat [8]int
var K = knob.Load(struct {
	Quota, MarginHeat, MarginStep, MarginRoom, MarginOver, Wild, Ease, Floor, Tighten, Ceil, Swap, Draws, POpen, PNear, Graft, StandDiv, Penalty,
	SettleSteep, SettleFocus, SettleSweeps, SettleHot, SettleSurveys, Cold, ScorePenalty, Sweeps, Growth, MaxGrowth, LinearSweeps, HotLow, Hot, Soft, Hard, SharpFrom, Surveys, SeedWork,
	PCross, PRework, Tries, CrossTries, PAgain, KeepRaw, Focus, Reach, Alpha, TemperCap, PTwin, Trace, MarginCap, Repeat, LightEnd, LeewayEnd, Batch, Desperate, SettleLeeway, SettleLight, Leeway, Light, Good, Hopeless, TabuHeat float64
}{
	Quota: 20000, MarginHeat: 4, MarginStep: 0.5, MarginRoom: 0.3, MarginOver: 1, Wild: 8, Ease: 0.95, Floor: 0.2, Tighten: 1.15, Ceil: 20, Swap: 4, Draws: 4, POpen: 0.12, PNear: 0.5, Graft: 8, StandDiv: 4, Penalty: 0.5,
	SettleSteep: 1, SettleFocus: 4, SettleSweeps: 5, SettleHot: 0.02, SettleSurveys: 2, Cold: 0.004, ScorePenalty: 1, Sweeps: 40, Growth: 0.02, MaxGrowth: 4, LinearSweeps: 32, HotLow: 0.03, Hot: 0.25, Soft: 2, Hard: 40, SharpFrom: 12, Surveys: 4, SeedWork: 1,
	PCross: 0.5, PRework: 0.3, Tries: 6, CrossTries: 2, PAgain: 0.2, KeepRaw: 0, Focus: 10, Trace: 0, MarginCap: 1, Repeat: 2, LightEnd: 0.3, LeewayEnd: 0.4, Batch: 0.5, Desperate: 1.5, SettleLeeway: 0.02, SettleLight: 0.5, Leeway: 0.03, Light: 0.5, Good: 1, Hopeless: 0.5, TabuHeat: 0.02, Reach: 1, Alpha: 0.5, TemperCap: 1, PTwin: 0.3,
})
