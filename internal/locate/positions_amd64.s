//go:build !purego

#include "textflag.h"

// The predicates of VCMPPD, which all hold for NaN.
#define NOT_EQUAL    $0x04
#define NOT_AT_LEAST $0x19
#define NOT_AT_MOST  $0x16

// A register holds a whole pair: sx, sy, tx, ty.
TEXT ·positionsAVX2(SB), NOSPLIT, $0-49
	MOVQ           positions+0(FP), DI
	MOVQ           pairs+8(FP), SI
	MOVQ           n+16(FP), CX
	MOVQ           origin+24(FP), AX
	VBROADCASTF128 (AX), Y8
	MOVQ           most+32(FP), AX
	VBROADCASTF128 (AX), Y9
	VBROADCASTSD   scale+40(FP), Y10
	MOVBQZX        onCells+48(FP), AX
	NEGQ           AX
	VMOVQ          AX, X11
	VPBROADCASTQ   X11, Y11                 // all ones if points must be whole numbers
	MOVQ           $0x4330000000000000, AX
	VMOVQ          AX, X12
	VPBROADCASTQ   X12, Y12                 // 2^52
	VPXOR          Y13, Y13, Y13

pair:
	// A single call has just stored the coordinates one by one. A wider load would wait until
	// those stores are done, and so for the cache misses of the call before.
	VMOVQ       (SI), X0
	VMOVHPD     8(SI), X0, X0
	VMOVQ       16(SI), X1
	VMOVHPD     24(SI), X1, X1
	VINSERTF128 $1, X1, Y0, Y0

	VROUNDPD  $3, Y0, Y1 // towards zero
	VCMPPD    NOT_EQUAL, Y0, Y1, Y1
	VANDPD    Y11, Y1, Y1
	VSUBPD    Y8, Y0, Y0
	VMULPD    Y10, Y0, Y0
	VCMPPD    NOT_AT_LEAST, Y13, Y0, Y2
	VCMPPD    NOT_AT_MOST, Y9, Y0, Y3
	VORPD     Y2, Y1, Y1
	VORPD     Y3, Y1, Y1
	VPERMILPD $5, Y1, Y2
	VORPD     Y2, Y1, Y1 // all ones in both coordinates of a point that is nowhere
	VADDPD    Y12, Y0, Y0
	VXORPD    Y12, Y0, Y0
	VORPD     Y1, Y0, Y0
	VMOVUPD   Y0, (DI)

	ADDQ $32, SI
	ADDQ $32, DI
	DECQ CX
	JNZ  pair
	VZEROUPPER
	RET
