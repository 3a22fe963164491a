//go:build !purego

// These forms use nothing beyond SSE2. Its arithmetic faults on memory that is not aligned, so all of that goes through
// MOVUPD first. X0 and X1 are the four lanes of a sum.

#include "go_asm.h"
#include "textflag.h"
#include "trade_amd64.h"

#define BROADCAST(source, register) \
	MOVSD    source, register \
	UNPCKLPD register, register

// WITH applies an instruction to memory and a register, by way of X2.
#define WITH(instruction, memory, register) \
	MOVUPD      memory, X2 \
	instruction X2, register

#define CLEAR_SUM \
	XORPD X0, X0 \
	XORPD X1, X1

// ADD_TO_SUM adds two lanes to X0, and lets the two halves of the sum change places for the next two.
#define ADD_TO_SUM(register) \
	ADDPD  X0, register \
	MOVAPD X1, X0       \
	MOVAPD register, X1

// SUM leaves (0 + 2) + (1 + 3) in X0, whichever way round the halves stand.
#define SUM \
	ADDPD    X1, X0 \
	MOVAPD   X0, X1 \
	UNPCKHPD X1, X1 \
	ADDSD    X1, X0

// MOVED loads the flows that go from A to B: out in X5, and in in X6. X7 masks the lanes of A and B out.
#define MOVED \
	MOVUPD FLOW_OUT(SI), X5       \
	MOVUPD FLOW_IN(SI), X6        \
	WITH(SUBPD, FLOW_OUT(DI), X5) \
	WITH(SUBPD, FLOW_IN(DI), X6)  \
	MOVUPD (R8), X7               \
	WITH(ANDPD, (R9), X7)

// NEW_FLOWS leaves the flows of A's links in X3 and X4, and those of B's in X5 and X6.
#define NEW_FLOWS \
	MOVUPD FLOW_OUT(AX), X3       \
	MOVUPD FLOW_IN(AX), X4        \
	SUBPD  X5, X3                 \
	SUBPD  X6, X4                 \
	WITH(ADDPD, FLOW_OUT(BX), X5) \
	WITH(ADDPD, FLOW_IN(BX), X6)

// STORE_FLOWS is MOVED and NEW_FLOWS, and writes the flows of the outer links.
#define STORE_FLOWS \
	MOVED                   \
	ANDPD  X7, X5           \
	ANDPD  X7, X6           \
	NEW_FLOWS               \
	MOVUPD X3, FLOW_OUT(AX) \
	MOVUPD X4, FLOW_IN(AX)  \
	MOVUPD X5, FLOW_OUT(BX) \
	MOVUPD X6, FLOW_IN(BX)

// ADD_CHANGE adds to the sum how far the new costs, in X3 and X5, lie above the old ones.
#define ADD_CHANGE \
	WITH(SUBPD, MODULE_COST(AX), X3) \
	WITH(SUBPD, MODULE_COST(BX), X5) \
	ADDPD X5, X3                     \
	ANDPD X7, X3                     \
	ADD_TO_SUM(X3)

#define STORE_COSTS \
	ANDPD  X7, X3              \
	ANDPD  X7, X5              \
	MOVUPD X3, MODULE_COST(AX) \
	MOVUPD X5, MODULE_COST(BX)

DATA one<>+0(SB)/8, $1.0
GLOBL one<>(SB), RODATA|NOPTR, $8

DATA half<>+0(SB)/8, $0.5
GLOBL half<>(SB), RODATA|NOPTR, $8

// Adding 1.5 x 2^52 rounds a number to the nearest whole one, which then stands in the low bits.
DATA rounder<>+0(SB)/8, $6755399441055744.0
GLOBL rounder<>(SB), RODATA|NOPTR, $8

// OPEN_STAIRS takes the stairs in R11.
#define OPEN_STAIRS \
	BROADCAST(Stairs_PerModule(R11), X13) \
	BROADCAST(Stairs_Steepness(R11), X14) \
	BROADCAST(Stairs_Waste(R11), X11)     \
	BROADCAST(Stairs_Least(R11), X10)     \
	BROADCAST(one<>(SB), X12)             \
	BROADCAST(half<>(SB), X9)             \
	BROADCAST(rounder<>(SB), X8)

// STAIRS_COST turns the flows of two links of a row into their cost, in out. The full modules are the need less a half,
// rounded. For a whole need that may be one too few, but then the last module is full, and the count is the same.
#define STAIRS_COST(row, out, in) \
	MAXPD  in, out  \
	MULPD  X13, out \
	MOVAPD out, in  \
	SUBPD  X9, in   \
	ADDPD  X8, in   \
	SUBPD  X8, in   \
	SUBPD  in, out  \
	MULPD  X14, out \
	MINPD  X12, out \
	ADDPD  in, out  \
	ADDPD  X11, out \
	MAXPD  X10, out \
	WITH(MULPD, UNIT_PRICE(row), out)

// func sseStairsDelta(t *Trade, s *Stairs) float64
TEXT ·sseStairsDelta(SB), NOSPLIT, $0-24
	MOVQ t+0(FP), R11
	OPEN_TRADE
	MOVQ s+8(FP), R11
	OPEN_STAIRS
	CLEAR_SUM

loop:
	MOVED
	NEW_FLOWS
	STAIRS_COST(AX, X3, X4)
	STAIRS_COST(BX, X5, X6)
	ADD_CHANGE
	ADVANCE(2)
	JGT   loop
	SUM
	MOVSD X0, ret+16(FP)
	RET

// func sseStairsApply(t *Trade, s *Stairs)
TEXT ·sseStairsApply(SB), NOSPLIT, $0-16
	MOVQ t+0(FP), R11
	OPEN_TRADE
	MOVQ s+8(FP), R11
	OPEN_STAIRS

loop:
	STORE_FLOWS
	STAIRS_COST(AX, X3, X4)
	STAIRS_COST(BX, X5, X6)
	STORE_COSTS
	ADVANCE(2)
	JGT loop
	RET

// OPEN_MIXES takes the mixes in R11, and leaves their entries there.
#define OPEN_MIXES \
	BROADCAST(Mixes_perLoad(R11), X13) \
	BROADCAST(Mixes_beyond(R11), X14)  \
	BROADCAST(rounder<>(SB), X8)       \
	BROADCAST(one<>(SB), X11)          \
	XORPD X12, X12                     \
	MOVQ  Mixes_entries(R11), R11

// FIND_ENTRIES turns the flows of two links of a row into their grains, in out. It leaves the places of their entries,
// in words, in R12 and R13. The grains are rounded to the nearest, and where that was downwards, the comparison's -1 is
// taken from the low bits.
#define FIND_ENTRIES(row, out, in) \
	MAXPD    in, out           \
	MULPD    X13, out          \
	MAXPD    X12, out          \
	MINPD    X14, out          \
	MOVAPD   out, in           \
	ADDPD    X8, in            \
	MOVAPD   in, X9            \
	SUBPD    X8, X9            \
	CMPPD    out, X9, $1       \
	WITH(ADDPD, BAND(row), in) \
	PSUBQ    X9, in            \
	MOVL     in, R12           \
	UNPCKHPD in, in            \
	MOVL     in, R13           \
	LEAQ     (R12)(R12*4), R12 \
	LEAQ     (R13)(R13*4), R13

// GATHER loads one word of both entries.
#define GATHER(field, register) \
	MOVSD  field(R11)(R12*8), register \
	MOVHPD field(R11)(R13*8), register

// AT_LENGTH prices a line of both entries.
#define AT_LENGTH(row, line, cost) \
	GATHER((line+8), cost)             \
	GATHER(line, X9)                   \
	WITH(MULPD, UNIT_PRICE(row), cost) \
	ADDPD X9, cost

// MIXES_COST turns the flows of two links of a row into their cost, in out.
#define MIXES_COST(row, out, in) \
	FIND_ENTRIES(row, out, in) \
	AT_LENGTH(row, entry_mix, out)

// SOFT_MIXES_COST does so with the slope in X15.
#define SOFT_MIXES_COST(row, out, in) \
	FIND_ENTRIES(row, out, in)     \
	GATHER(entry_corner, X10)      \
	SUBPD out, X10                 \
	MULPD X15, X10                 \
	ADDPD X11, X10                 \
	MAXPD X12, X10                 \
	AT_LENGTH(row, entry_step, in) \
	AT_LENGTH(row, entry_mix, out) \
	MULPD X10, in                  \
	SUBPD in, out

// func sseMixesDelta(t *Trade, m *Mixes, slope float64) float64
TEXT ·sseMixesDelta(SB), NOSPLIT, $0-32
	MOVQ t+0(FP), R11
	OPEN_TRADE
	MOVQ m+8(FP), R11
	OPEN_MIXES
	CLEAR_SUM
	MOVQ slope+16(FP), R12
	TESTQ R12, R12
	JEQ  sharp
	BROADCAST(slope+16(FP), X15)

soft:
	MOVED
	NEW_FLOWS
	SOFT_MIXES_COST(AX, X3, X4)
	SOFT_MIXES_COST(BX, X5, X6)
	ADD_CHANGE
	ADVANCE(2)
	JGT soft
	JMP done

sharp:
	MOVED
	NEW_FLOWS
	MIXES_COST(AX, X3, X4)
	MIXES_COST(BX, X5, X6)
	ADD_CHANGE
	ADVANCE(2)
	JGT sharp

done:
	SUM
	MOVSD X0, ret+24(FP)
	RET

// func sseMixesApply(t *Trade, m *Mixes, slope float64) float64
TEXT ·sseMixesApply(SB), NOSPLIT, $0-32
	MOVQ t+0(FP), R11
	OPEN_TRADE
	MOVQ m+8(FP), R11
	OPEN_MIXES
	CLEAR_SUM
	MOVQ slope+16(FP), R12
	TESTQ R12, R12
	JEQ  sharp
	BROADCAST(slope+16(FP), X15)

soft:
	STORE_FLOWS
	SOFT_MIXES_COST(AX, X3, X4)
	SOFT_MIXES_COST(BX, X5, X6)
	STORE_COSTS
	ADDPD X3, X0
	ADDPD X5, X1
	ADVANCE(2)
	JGT soft
	JMP done

sharp:
	STORE_FLOWS
	MIXES_COST(AX, X3, X4)
	MIXES_COST(BX, X5, X6)
	STORE_COSTS
	ADDPD X3, X0
	ADDPD X5, X1
	ADVANCE(2)
	JGT sharp

done:
	SUM
	MOVSD X0, ret+24(FP)
	RET

// MIRROR copies a link of a row to the column in another row.
#define MIRROR(row, column) \
	MOVSD FLOW_OUT(row), X0    \
	MOVSD FLOW_IN(row), X1     \
	MOVSD MODULE_COST(row), X2 \
	MOVSD X1, FLOW_OUT(column) \
	MOVSD X0, FLOW_IN(column)  \
	MOVSD X2, MODULE_COST(column)

// func sseMirror(t *Trade)
TEXT ·sseMirror(SB), NOSPLIT, $0-8
	MOVQ   t+0(FP), R11
	OPEN_TRADE
	MOVQ   Trade_Rows(R11), R8
	MOVQ   Trade_A(R11), SI
	MOVQ   Trade_B(R11), DI
	LEAQ   (R8)(SI*8), SI
	LEAQ   (R8)(DI*8), DI
	IMUL3Q $const_RowParts, CX, R9

loop:
	MIRROR(AX, SI)
	MIRROR(BX, DI)
	ADDQ $8, AX
	ADDQ $8, BX
	ADDQ R9, SI
	ADDQ R9, DI
	DECQ DX
	JNZ  loop
	RET

// func sseDot(node, lengths *float64, hubs, stride int) float64
TEXT ·sseDot(SB), NOSPLIT, $0-40
	MOVQ node+0(FP), SI
	MOVQ lengths+8(FP), DI
	MOVQ hubs+16(FP), DX
	MOVQ stride+24(FP), CX
	CLEAR_SUM

loop:
	MOVUPD (SI), X3
	MOVUPD (SI)(CX*8), X4
	WITH(MULPD, (DI), X3)
	WITH(MULPD, (DI)(CX*8), X4)
	ADDPD  X4, X3
	ADD_TO_SUM(X3)
	ADDQ   $16, SI
	ADDQ   $16, DI
	SUBQ   $2, DX
	JGT    loop
	SUM
	MOVSD  X0, ret+32(FP)
	RET

// func sseTransfer(from, to *float64, flows *Exchange, nodes *int32, count, stride int)
TEXT ·sseTransfer(SB), NOSPLIT, $0-48
	MOVQ from+0(FP), AX
	MOVQ to+8(FP), BX
	MOVQ flows+16(FP), SI
	MOVQ nodes+24(FP), DI
	MOVQ count+32(FP), DX
	MOVQ stride+40(FP), CX
	LEAQ (AX)(CX*8), R8
	LEAQ (BX)(CX*8), R9

loop:
	MOVLQSX (DI), R10
	SHLQ    $4, R10
	MOVSD   (SI)(R10*1), X0
	MOVSD   8(SI)(R10*1), X1
	IMULQ   CX, R10
	MOVSD   (AX)(R10*1), X2
	MOVSD   (BX)(R10*1), X3
	MOVSD   (R8)(R10*1), X4
	MOVSD   (R9)(R10*1), X5
	SUBSD   X1, X2
	ADDSD   X1, X3
	SUBSD   X0, X4
	ADDSD   X0, X5
	MOVSD   X2, (AX)(R10*1)
	MOVSD   X3, (BX)(R10*1)
	MOVSD   X4, (R8)(R10*1)
	MOVSD   X5, (R9)(R10*1)
	ADDQ    $4, DI
	DECQ    DX
	JNZ     loop
	RET

#define ADD_ROW(offset, register) \
	MOVUPS offset(SI)(AX*4), register         \
	MULPS  X1, register                       \
	WITH(ADDPS, offset(DI)(AX*4), register)   \
	MOVUPS register, offset(DI)(AX*4)

// func sseAddRow(sums, row *float32, count int, factor float32)
TEXT ·sseAddRow(SB), NOSPLIT, $0-28
	MOVQ   sums+0(FP), DI
	MOVQ   row+8(FP), SI
	MOVQ   count+16(FP), DX
	MOVSS  factor+24(FP), X1
	SHUFPS $0, X1, X1
	XORQ   AX, AX

loop:
	ADD_ROW(0, X3)
	ADD_ROW(16, X4)
	ADDQ $8, AX
	CMPQ AX, DX
	JLT  loop
	RET

#define LOWER(offset, register) \
	MOVUPD offset(SI)(AX*8), register       \
	ADDPD  X1, register                     \
	WITH(MINPD, offset(DI)(AX*8), register) \
	MOVUPD register, offset(DI)(AX*8)

// func sseLower(costs, legs *float64, count int, start float64)
TEXT ·sseLower(SB), NOSPLIT, $0-32
	MOVQ costs+0(FP), DI
	MOVQ legs+8(FP), SI
	MOVQ count+16(FP), DX
	BROADCAST(start+24(FP), X1)
	XORQ AX, AX

loop:
	LOWER(0, X3)
	LOWER(16, X4)
	ADDQ $4, AX
	CMPQ AX, DX
	JLT  loop
	RET

#define ORIGIN_SUM(offset, sum) \
	MOVUPD offset(R10)(AX*8), X3      \
	MOVUPD offset(R11)(AX*8), X4      \
	ADDPD  X5, X3                     \
	ADDPD  X6, X4                     \
	WITH(MINPD, offset(R9)(AX*8), X3) \
	MINPD  X4, X3                     \
	WITH(MULPD, offset(R8)(AX*8), X3) \
	ADDPD  X3, sum

// func sseOriginSum(o *Origin, sum *laneSums, count int)
TEXT ·sseOriginSum(SB), NOSPLIT, $0-24
	MOVQ   o+0(FP), SI
	MOVQ   sum+8(FP), DI
	MOVQ   count+16(FP), DX
	MOVQ   Origin_Flow(SI), R8
	MOVQ   Origin_Unit(SI), R9
	MOVQ   Origin_Onward(SI), R10
	MOVQ   Origin_Delivery(SI), R11
	BROADCAST(Origin_ToHub(SI), X5)
	BROADCAST(Origin_ViaOthers(SI), X6)
	MOVUPD (DI), X0
	MOVUPD 16(DI), X1
	XORQ   AX, AX

loop:
	ORIGIN_SUM(0, X0)
	ORIGIN_SUM(16, X1)
	ADDQ   $4, AX
	CMPQ   AX, DX
	JLT    loop
	MOVUPD X0, (DI)
	MOVUPD X1, 16(DI)
	RET
