//go:build !purego

#include "textflag.h"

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

// func avxSum(sum *[4]float64, flow, unit, onward, delivery *float64, count int, toHub, viaOthers float64)
TEXT ·avxSum(SB), NOSPLIT, $0-64
	MOVQ         sum+0(FP), DI
	MOVQ         flow+8(FP), R8
	MOVQ         unit+16(FP), R9
	MOVQ         onward+24(FP), R10
	MOVQ         delivery+32(FP), R11
	MOVQ         count+40(FP), DX
	VBROADCASTSD toHub+48(FP), Y3
	VBROADCASTSD viaOthers+56(FP), Y4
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
