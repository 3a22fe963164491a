package pathsearch

const (
	radiusRate    = 0.5
	besideRate    = 0.6
	blameAfter    = 4
	blameGrowth   = 0.5
	hurryWork     = 4
	mostCut       = 0.04
	nearness      = 3
	settleHot     = 0.03
	overrunSlope  = 30
	routeHeat     = 1
	emptyRate     = 0.05
	smoothing     = 0.15
	softRoutes    = 2
	softSpan      = 2
	softest       = 6
	hardest       = 40
	sharpFrom     = 12
	hotSpan       = 0.09
	tradeSweeps   = 30
	routeSweeps   = 30
	switchSweeps  = 12
	settleTrades  = 6
	directHeat    = 1
	accessSteep   = 0.5
	settleSteep   = 4
	tipFactor     = 2.5
	tipShare      = 0.7
	pairShare     = 0.4
	foundingWork  = 4
	crossRate     = 0.3
	trimRate      = 0.4
	spotRate      = 0.7
	polishFocus   = 20
	leapRate      = 0.25
	leapWork      = 0.7
	settledMargin = 0.006
	mostPlain     = 0.92
	plainUntil    = 0.04
	plainMargin   = 0.002
)
