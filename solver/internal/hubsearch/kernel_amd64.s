//go:build !purego

#include "textflag.h"

// SUM adds the four lanes of Y0 into X0, as (0 + 2) + (1 + 3).
#define SUM \
	VEXTRACTF128 $1, Y0, X1 \
	VADDPD       X1, X0, X0 \
	VUNPCKHPD    X0, X0, X1 \
	VADDSD       X1, X0, X0

// CHANGE turns the new flows of four links of a row, in out and in, into the change of their module cost, in out.
// CX is the stride in bytes and R10 three times that; Y13, Y14, Y11 and Y10 hold the stairs, and Y12 is 1.
#define CHANGE(row, out, in) \
	VMAXPD   in, out, out          \
	VMULPD   Y13, out, out         \
	VROUNDPD $3, out, in           \
	VSUBPD   in, out, out          \
	VMULPD   Y14, out, out         \
	VMINPD   Y12, out, out         \
	VADDPD   in, out, out          \
	VADDPD   Y11, out, out         \
	VMAXPD   Y10, out, out         \
	VMULPD   (row)(CX*2), out, out \
	VSUBPD   (row)(R10*1), out, out

DATA one<>+0(SB)/8, $1.0
GLOBL one<>(SB), RODATA|NOPTR, $8

// func avxStepDelta(rowA, rowB, nodeI, nodeJ *float64, skipA, skipB *uint64, p, stride int, s *stairs) float64
TEXT ·avxStepDelta(SB), NOSPLIT, $0-80
	MOVQ         rowA+0(FP), AX
	MOVQ         rowB+8(FP), BX
	MOVQ         nodeI+16(FP), SI
	MOVQ         nodeJ+24(FP), DI
	MOVQ         skipA+32(FP), R8
	MOVQ         skipB+40(FP), R9
	MOVQ         p+48(FP), DX
	MOVQ         stride+56(FP), CX
	MOVQ         s+64(FP), R11
	VBROADCASTSD (R11), Y13
	VBROADCASTSD 8(R11), Y14
	VBROADCASTSD 16(R11), Y11
	VBROADCASTSD 24(R11), Y10
	VBROADCASTSD one<>(SB), Y12
	SHLQ         $3, CX
	LEAQ         (CX)(CX*2), R10
	VXORPD       Y0, Y0, Y0

loop:
	VMOVUPD (SI), Y1
	VMOVUPD (SI)(CX*1), Y2
	VSUBPD  (DI), Y1, Y1
	VSUBPD  (DI)(CX*1), Y2, Y2
	VMOVUPD (AX), Y3
	VMOVUPD (AX)(CX*1), Y4
	VSUBPD  Y1, Y3, Y3
	VSUBPD  Y2, Y4, Y4
	VADDPD  (BX), Y1, Y5
	VADDPD  (BX)(CX*1), Y2, Y6
	CHANGE(AX, Y3, Y4)
	CHANGE(BX, Y5, Y6)
	VADDPD  Y5, Y3, Y3
	VANDPD  (R8), Y3, Y3
	VANDPD  (R9), Y3, Y3
	VADDPD  Y3, Y0, Y0
	ADDQ    $32, AX
	ADDQ    $32, BX
	ADDQ    $32, SI
	ADDQ    $32, DI
	ADDQ    $32, R8
	ADDQ    $32, R9
	SUBQ    $4, DX
	JGT     loop
	SUM
	VZEROUPPER
	MOVSD   X0, ret+72(FP)
	RET

// func avxDot(node, lengths *float64, p, stride int) float64
TEXT ·avxDot(SB), NOSPLIT, $0-40
	MOVQ   node+0(FP), SI
	MOVQ   lengths+8(FP), DI
	MOVQ   p+16(FP), DX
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

// func sseTransfer(from, to *float64, flows *exchange, nodes *int32, count, stride int)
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

// func avxAddRow(sum, row *float32, count int, factor float32)
TEXT ·avxAddRow(SB), NOSPLIT, $0-28
	MOVQ sum+0(FP), DI
	MOVQ row+8(FP), SI
	MOVQ count+16(FP), DX
	XORQ AX, AX
	VBROADCASTSS factor+24(FP), Y1

loop:
	VMULPS  (SI)(AX*4), Y1, Y0
	VADDPS  (DI)(AX*4), Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, DX
	JLT     loop
	VZEROUPPER
	RET
