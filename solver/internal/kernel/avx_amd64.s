//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "trade_amd64.h"

// SUM adds the four lanes of Y0 into X0, as (0 + 2) + (1 + 3).
#define SUM \
	VEXTRACTF128 $1, Y0, X1 \
	VADDPD       X1, X0, X0 \
	VUNPCKHPD    X0, X0, X1 \
	VADDSD       X1, X0, X0

// MOVED loads the flows that go from A to B: out in Y1, and in in Y2.
#define MOVED \
	VMOVUPD FLOW_OUT(SI), Y1     \
	VMOVUPD FLOW_IN(SI), Y2      \
	VSUBPD  FLOW_OUT(DI), Y1, Y1 \
	VSUBPD  FLOW_IN(DI), Y2, Y2

// NEW_FLOWS leaves the flows of A's links in Y3 and Y4, and those of B's in Y5 and Y6.
#define NEW_FLOWS \
	VMOVUPD FLOW_OUT(AX), Y3     \
	VMOVUPD FLOW_IN(AX), Y4      \
	VSUBPD  Y1, Y3, Y3           \
	VSUBPD  Y2, Y4, Y4           \
	VADDPD  FLOW_OUT(BX), Y1, Y5 \
	VADDPD  FLOW_IN(BX), Y2, Y6

// OUTER clears the lanes of A and B.
#define OUTER(register) \
	VANDPD (R8), register, register \
	VANDPD (R9), register, register

// STORE_FLOWS is MOVED and NEW_FLOWS, and writes the flows of the outer links.
#define STORE_FLOWS \
	MOVED                    \
	OUTER(Y1)                \
	OUTER(Y2)                \
	NEW_FLOWS                \
	VMOVUPD Y3, FLOW_OUT(AX) \
	VMOVUPD Y4, FLOW_IN(AX)  \
	VMOVUPD Y5, FLOW_OUT(BX) \
	VMOVUPD Y6, FLOW_IN(BX)

// ADD_CHANGE adds to Y0 how far the new costs, in Y3 and Y5, lie above the old ones.
#define ADD_CHANGE \
	VSUBPD MODULE_COST(AX), Y3, Y3 \
	VSUBPD MODULE_COST(BX), Y5, Y5 \
	VADDPD Y5, Y3, Y3              \
	OUTER(Y3)                      \
	VADDPD Y3, Y0, Y0

#define STORE_COSTS \
	OUTER(Y3)                   \
	OUTER(Y5)                   \
	VMOVUPD Y3, MODULE_COST(AX) \
	VMOVUPD Y5, MODULE_COST(BX)

DATA one<>+0(SB)/8, $1.0
GLOBL one<>(SB), RODATA|NOPTR, $8

// OPEN_STAIRS takes the stairs in R11.
#define OPEN_STAIRS \
	VBROADCASTSD Stairs_PerModule(R11), Y13 \
	VBROADCASTSD Stairs_Steepness(R11), Y14 \
	VBROADCASTSD Stairs_Waste(R11), Y11     \
	VBROADCASTSD Stairs_Least(R11), Y10     \
	VBROADCASTSD one<>(SB), Y12

// STAIRS_COST turns the flows of four links of a row into their cost, in out.
#define STAIRS_COST(row, out, in) \
	VMAXPD   in, out, out  \
	VMULPD   Y13, out, out \
	VROUNDPD $3, out, in   \
	VSUBPD   in, out, out  \
	VMULPD   Y14, out, out \
	VMINPD   Y12, out, out \
	VADDPD   in, out, out  \
	VADDPD   Y11, out, out \
	VMAXPD   Y10, out, out \
	VMULPD   UNIT_PRICE(row), out, out

// func avxStairsDelta(t *Trade, s *Stairs) float64
TEXT ·avxStairsDelta(SB), NOSPLIT, $0-24
	MOVQ   t+0(FP), R11
	OPEN_TRADE
	MOVQ   s+8(FP), R11
	OPEN_STAIRS
	VXORPD Y0, Y0, Y0

loop:
	MOVED
	NEW_FLOWS
	STAIRS_COST(AX, Y3, Y4)
	STAIRS_COST(BX, Y5, Y6)
	ADD_CHANGE
	ADVANCE(4)
	JGT   loop
	SUM
	VZEROUPPER
	MOVSD X0, ret+16(FP)
	RET

// func avxStairsApply(t *Trade, s *Stairs)
TEXT ·avxStairsApply(SB), NOSPLIT, $0-16
	MOVQ t+0(FP), R11
	OPEN_TRADE
	MOVQ s+8(FP), R11
	OPEN_STAIRS

loop:
	STORE_FLOWS
	STAIRS_COST(AX, Y3, Y4)
	STAIRS_COST(BX, Y5, Y6)
	STORE_COSTS
	ADVANCE(4)
	JGT loop
	VZEROUPPER
	RET

// OPEN_MIXES takes the mixes in R11, and leaves their entries there.
#define OPEN_MIXES \
	VBROADCASTSD Mixes_perLoad(R11), Y13 \
	VBROADCASTSD Mixes_beyond(R11), Y14  \
	VXORPD       Y12, Y12, Y12           \
	MOVQ         Mixes_entries(R11), R11

// FIND_ENTRIES turns the flows of four links of a row into their grains, in out. It leaves the places of their entries,
// in words, in X7.
#define FIND_ENTRIES(row, out, in) \
	VMAXPD      in, out, out      \
	VMULPD      Y13, out, out     \
	VMAXPD      Y12, out, out     \
	VMINPD      Y14, out, out     \
	VROUNDPD    $2, out, in       \
	VADDPD      BAND(row), in, in \
	VCVTTPD2DQY in, X7            \
	VPSLLD      $2, X7, X8        \
	VPADDD      X8, X7, X7

// PLACES puts the places of one half of the lanes in R13 and R12.
#define PLACES(half) \
	VPEXTRQ $half, X7, R12 \
	MOVL    R12, R13       \
	SHRQ    $32, R12

// LOW and HIGH load two words from each of those entries: of lanes 0 and 2 into one register, of 1 and 3 into another.
#define LOW(field, even, odd) \
	VMOVUPD field(R11)(R13*8), even \
	VMOVUPD field(R11)(R12*8), odd

#define HIGH(field, even, odd) \
	VINSERTF128 $1, field(R11)(R13*8), even, even \
	VINSERTF128 $1, field(R11)(R12*8), odd, odd

// AT_LENGTH prices four lines that were loaded in this way.
#define AT_LENGTH(row, even, odd, cost) \
	VUNPCKHPD odd, even, cost             \
	VUNPCKLPD odd, even, even             \
	VMULPD    UNIT_PRICE(row), cost, cost \
	VADDPD    even, cost, cost

// MIXES_COST turns the flows of four links of a row into their cost, in out.
#define MIXES_COST(row, out, in) \
	FIND_ENTRIES(row, out, in) \
	PLACES(0)                  \
	LOW(entry_mix, X8, X9)     \
	PLACES(1)                  \
	HIGH(entry_mix, Y8, Y9)    \
	AT_LENGTH(row, Y8, Y9, out)

// SOFT_MIXES_COST does so with the slope in Y15. An entry's corner is the second of its last two words.
#define SOFT_MIXES_COST(row, out, in) \
	FIND_ENTRIES(row, out, in)       \
	PLACES(0)                        \
	LOW(entry_mix, X8, X9)           \
	LOW(entry_step, X1, X2)          \
	LOW((entry_corner-8), X10, X11)  \
	PLACES(1)                        \
	HIGH(entry_mix, Y8, Y9)          \
	HIGH(entry_step, Y1, Y2)         \
	HIGH((entry_corner-8), Y10, Y11) \
	VUNPCKHPD    Y11, Y10, Y10       \
	VSUBPD       out, Y10, Y10       \
	VMULPD       Y15, Y10, Y10       \
	VBROADCASTSD one<>(SB), Y11      \
	VADDPD       Y11, Y10, Y10       \
	VMAXPD       Y12, Y10, Y10       \
	AT_LENGTH(row, Y1, Y2, in)       \
	AT_LENGTH(row, Y8, Y9, out)      \
	VMULPD       Y10, in, in         \
	VSUBPD       in, out, out

// func avxMixesDelta(t *Trade, m *Mixes, slope float64) float64
TEXT ·avxMixesDelta(SB), NOSPLIT, $0-32
	MOVQ t+0(FP), R11
	OPEN_TRADE
	MOVQ m+8(FP), R11
	OPEN_MIXES
	VXORPD Y0, Y0, Y0
	MOVQ slope+16(FP), R12
	TESTQ R12, R12
	JEQ  sharp
	VBROADCASTSD slope+16(FP), Y15

soft:
	MOVED
	NEW_FLOWS
	SOFT_MIXES_COST(AX, Y3, Y4)
	SOFT_MIXES_COST(BX, Y5, Y6)
	ADD_CHANGE
	ADVANCE(4)
	JGT soft
	JMP done

sharp:
	MOVED
	NEW_FLOWS
	MIXES_COST(AX, Y3, Y4)
	MIXES_COST(BX, Y5, Y6)
	ADD_CHANGE
	ADVANCE(4)
	JGT sharp

done:
	SUM
	VZEROUPPER
	MOVSD X0, ret+24(FP)
	RET

// func avxMixesApply(t *Trade, m *Mixes, slope float64) float64
TEXT ·avxMixesApply(SB), NOSPLIT, $0-32
	MOVQ t+0(FP), R11
	OPEN_TRADE
	MOVQ m+8(FP), R11
	OPEN_MIXES
	VXORPD Y0, Y0, Y0
	MOVQ slope+16(FP), R12
	TESTQ R12, R12
	JEQ  sharp
	VBROADCASTSD slope+16(FP), Y15

soft:
	STORE_FLOWS
	SOFT_MIXES_COST(AX, Y3, Y4)
	SOFT_MIXES_COST(BX, Y5, Y6)
	STORE_COSTS
	VADDPD Y5, Y3, Y3
	VADDPD Y3, Y0, Y0
	ADVANCE(4)
	JGT soft
	JMP done

sharp:
	STORE_FLOWS
	MIXES_COST(AX, Y3, Y4)
	MIXES_COST(BX, Y5, Y6)
	STORE_COSTS
	VADDPD Y5, Y3, Y3
	VADDPD Y3, Y0, Y0
	ADVANCE(4)
	JGT sharp

done:
	SUM
	VZEROUPPER
	MOVSD X0, ret+24(FP)
	RET

// func avxDot(node, lengths *float64, hubs, stride int) float64
TEXT ·avxDot(SB), NOSPLIT, $0-40
	MOVQ   node+0(FP), SI
	MOVQ   lengths+8(FP), DI
	MOVQ   hubs+16(FP), DX
	MOVQ   stride+24(FP), CX
	VXORPD Y0, Y0, Y0

loop:
	VMOVUPD (SI), Y1
	VMOVUPD (SI)(CX*8), Y2
	VMULPD  (DI), Y1, Y1
	VMULPD  (DI)(CX*8), Y2, Y2
	VADDPD  Y2, Y1, Y1
	VADDPD  Y1, Y0, Y0
	ADDQ    $32, SI
	ADDQ    $32, DI
	SUBQ    $4, DX
	JGT     loop
	SUM
	VZEROUPPER
	MOVSD   X0, ret+32(FP)
	RET

// func avxAddRow(sums, row *float32, count int, factor float32)
TEXT ·avxAddRow(SB), NOSPLIT, $0-28
	MOVQ         sums+0(FP), DI
	MOVQ         row+8(FP), SI
	MOVQ         count+16(FP), DX
	VBROADCASTSS factor+24(FP), Y1
	XORQ         AX, AX

loop:
	VMULPS  (SI)(AX*4), Y1, Y0
	VADDPS  (DI)(AX*4), Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, DX
	JLT     loop
	VZEROUPPER
	RET

// func avxLower(costs, legs *float64, count int, start float64)
TEXT ·avxLower(SB), NOSPLIT, $0-32
	MOVQ         costs+0(FP), DI
	MOVQ         legs+8(FP), SI
	MOVQ         count+16(FP), DX
	VBROADCASTSD start+24(FP), Y1
	XORQ         AX, AX

loop:
	VADDPD  (SI)(AX*8), Y1, Y0
	VMINPD  (DI)(AX*8), Y0, Y0
	VMOVUPD Y0, (DI)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, DX
	JLT     loop
	VZEROUPPER
	RET

// func avxOriginSum(o *Origin, sum *laneSums, count int)
TEXT ·avxOriginSum(SB), NOSPLIT, $0-24
	MOVQ         o+0(FP), SI
	MOVQ         sum+8(FP), DI
	MOVQ         count+16(FP), DX
	MOVQ         Origin_Flow(SI), R8
	MOVQ         Origin_Unit(SI), R9
	MOVQ         Origin_Onward(SI), R10
	MOVQ         Origin_Delivery(SI), R11
	VBROADCASTSD Origin_ToHub(SI), Y3
	VBROADCASTSD Origin_ViaOthers(SI), Y4
	VMOVUPD      (DI), Y0
	XORQ         AX, AX

loop:
	VADDPD  (R10)(AX*8), Y3, Y1
	VADDPD  (R11)(AX*8), Y4, Y2
	VMINPD  (R9)(AX*8), Y1, Y1
	VMINPD  Y2, Y1, Y1
	VMULPD  (R8)(AX*8), Y1, Y1
	VADDPD  Y1, Y0, Y0
	ADDQ    $4, AX
	CMPQ    AX, DX
	JLT     loop
	VMOVUPD Y0, (DI)
	VZEROUPPER
	RET
