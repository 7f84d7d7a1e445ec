//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// LOAD sets Y0 and Y1 to the four posts at SI, and Y2 to their marks. Like all that is unpacked
// from those two, the marks come in the order 0, 2, 1, 3.
#define LOAD \
	VMOVDQU     (SI), Y0;   \
	VMOVDQU     32(SI), Y1; \
	VPUNPCKHQDQ Y1, Y0, Y2

// FLOAT converts the integers of y, from 0 to 2^52, by way of the bits of 2^52 in Y15.
#define FLOAT(y) \
	VPADDQ Y15, y, y; \
	VSUBPD Y15, y, y

// GREATEST sets each lane of y to the greatest of them.
#define GREATEST(y) \
	VPERMPD $0x4e, y, Y0; \
	VMAXPD  Y0, y, y;     \
	VPERMPD $0xb1, y, Y0; \
	VMAXPD  Y0, y, y

// KEEP writes the post in x at DI, and moves past it if AX has the given bit.
#define KEEP(x, bit) \
	VMOVDQU x, (DI);      \
	MOVL    AX, BX;       \
	SHLL    $(4-bit), BX; \
	ANDL    $post__size, BX; \
	ADDQ    BX, DI

// func keepNearLineAVX2(posts []post, overlaps []float64, l *slopedLine) (n int)
TEXT ·keepNearLineAVX2(SB), NOSPLIT, $0-64
	MOVQ posts_base+0(FP), SI
	MOVQ posts_len+8(FP), CX
	MOVQ overlaps_base+24(FP), DX
	MOVQ l+48(FP), AX
	SHLQ $4, CX
	ADDQ SI, CX // the end of the posts

	VBROADCASTSD (slopedLine_through+xy_X)(AX), Y10
	VBROADCASTSD (slopedLine_through+xy_Y)(AX), Y11
	VBROADCASTSD slopedLine_slope(AX), Y12
	MOVQ         $0x4330000000000000, AX
	VMOVQ        AX, X15
	VPBROADCASTQ X15, Y15
	VPXOR        Y14, Y14, Y14
	VPXOR        Y8, Y8, Y8 // the greatest overlaps of the floor
	VPXOR        Y9, Y9, Y9 // and of the ceiling

measure:
	LOAD
	VPUNPCKLQDQ Y1, Y0, Y3
	VPCMPGTQ    Y2, Y14, Y4 // all ones for the ceiling
	VPXOR       Y4, Y2, Y2
	FLOAT(Y2)
	FLOAT(Y3)
	VSUBPD      Y11, Y2, Y2
	VSUBPD      Y10, Y3, Y3
	VMULPD      Y12, Y3, Y3
	VSUBPD      Y3, Y2, Y2
	VPSLLQ      $63, Y4, Y3
	VXORPD      Y3, Y2, Y2
	VMOVUPD     Y2, (DX)
	VANDNPD     Y2, Y4, Y3
	VANDPD      Y2, Y4, Y2
	VMAXPD      Y3, Y8, Y8
	VMAXPD      Y2, Y9, Y9
	ADDQ        $64, SI
	ADDQ        $32, DX
	CMPQ        SI, CX
	JB          measure

	// Y9 gets the least overlap that a post of the floor must have, and Y8 that for the ceiling.
	GREATEST(Y8)
	GREATEST(Y9)
	MOVQ         $-const_lineRounding, AX
	VCVTSI2SDQ   AX, X14, X0
	VBROADCASTSD X0, Y0
	VSUBPD       Y8, Y0, Y8
	VSUBPD       Y9, Y0, Y9
	MOVQ         posts_base+0(FP), SI
	MOVQ         overlaps_base+24(FP), DX
	MOVQ         SI, DI

keep:
	LOAD
	VBLENDVPD    Y2, Y8, Y9, Y3
	VCMPPD       $0x12, (DX), Y3, Y3 // at most the overlap
	VMOVMSKPD    Y3, AX
	VEXTRACTI128 $1, Y0, X2
	VEXTRACTI128 $1, Y1, X3
	KEEP(X0, 0)
	KEEP(X2, 2)
	KEEP(X1, 1)
	KEEP(X3, 3)
	ADDQ         $64, SI
	ADDQ         $32, DX
	CMPQ         SI, CX
	JB           keep

	SUBQ posts_base+0(FP), DI
	SHRQ $4, DI
	MOVQ DI, n+56(FP)
	VZEROUPPER
	RET
