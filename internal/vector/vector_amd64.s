//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// MIN lowers the 64-bit lanes of acc to those of v. AVX2 has no such instruction.
#define MIN(v, acc, tmp) \
	VPCMPGTQ  v, acc, tmp \
	VBLENDVPD tmp, v, acc, acc

// MIN_PLUS is the loop for cells of one width, which `load` widens to 64 bits.
#define MIN_PLUS(next, load, width) \
next:                                   \
	load    (-4*width)(SI)(CX*width), Y0 \
	VPSLLVQ Y4, Y0, Y0                  \
	VPADDQ  Y3, Y0, Y0                  \
	VMOVDQU -32(DI)(CX*8), Y1           \
	MIN(Y0, Y1, Y2)                     \
	VMOVDQU Y1, -32(DI)(CX*8)           \
	SUBQ    $4, CX                      \
	JNZ     next                        \
	VZEROUPPER                          \
	RET

TEXT ·minPlusAVX2(SB), NOSPLIT, $0-48
	MOVQ         dst+0(FP), DI
	MOVQ         src+8(FP), SI
	MOVQ         n+24(FP), CX
	VPBROADCASTQ shift+32(FP), Y4
	VPBROADCASTQ add+40(FP), Y3
	CMPQ         width+16(FP), $4
	JB           words
	JA           quads
	MIN_PLUS(longs, VPMOVZXDQ, 4)
	MIN_PLUS(words, VPMOVZXWQ, 2)
	MIN_PLUS(quads, VMOVDQU, 8)

// LOWER_GROUP lowers the group at a position by the one at an offset from SI. Lengths up
// to twice Far are in the same order as the floats with their bits, so VMINPD serves.
#define LOWER_GROUP(position, offset) \
	SHLQ    $6, position               \
	VPADDQ  offset(SI), Y3, Y0         \
	VPADDQ  (offset+32)(SI), Y3, Y1    \
	VMINPD  (DI)(position*1), Y0, Y0   \
	VMINPD  32(DI)(position*1), Y1, Y1 \
	VMOVDQU Y0, (DI)(position*1)       \
	VMOVDQU Y1, 32(DI)(position*1)

// Some processors hold a load back until the addresses of all stores before it are known.
// So the loop loads two positions before it stores to either.
TEXT ·lowerGroupsAVX2(SB), NOSPLIT, $0-40
	MOVQ         dst+0(FP), DI
	MOVQ         at+8(FP), DX
	MOVQ         src+16(FP), SI
	MOVQ         n+24(FP), CX
	VPBROADCASTQ add+32(FP), Y3
	SUBQ         $2, CX
	JB           last

two:
	MOVL (DX), AX
	MOVL 4(DX), BX
	LOWER_GROUP(AX, 0)
	LOWER_GROUP(BX, 64)
	ADDQ $8, DX
	ADDQ $128, SI
	SUBQ $2, CX
	JAE  two

last:
	TESTQ $1, CX
	JZ    done
	MOVL  (DX), AX
	LOWER_GROUP(AX, 0)

done:
	VZEROUPPER
	RET

// Four plain loads are no slower than a gather, and on some processors much faster.
TEXT ·gatewaysAVX2(SB), NOSPLIT, $0-32
	MOVQ dst+0(FP), DI
	MOVQ toColumns+8(FP), DX
	MOVQ fours+16(FP), SI
	MOVQ n+24(FP), CX

next:
	MOVWLZX      (fourGateways_column+0)(SI), R8
	MOVWLZX      (fourGateways_column+2)(SI), R9
	MOVWLZX      (fourGateways_column+4)(SI), R10
	MOVWLZX      (fourGateways_column+6)(SI), R11
	VMOVQ        (DX)(R8*8), X0
	VMOVHPD      (DX)(R9*8), X0, X0
	VMOVQ        (DX)(R10*8), X1
	VMOVHPD      (DX)(R11*8), X1, X1
	VINSERTI128  $1, X1, Y0, Y0
	VPADDQ       fourGateways_cost(SI), Y0, Y0
	VMOVDQU      (DI), Y1
	MIN(Y0, Y1, Y2)
	VMOVDQU      Y1, (DI)
	ADDQ         $32, DI
	ADDQ         $fourGateways__size, SI
	DECQ         CX
	JNZ          next
	VZEROUPPER
	RET
