//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// LINES points AX and BX at the lines From and To of the arc at SI. A line has
// 2^size bytes, and the first is at DI.
#define LINES(size) \
	MOVL Arc_From(SI), AX \
	MOVL Arc_To(SI), BX   \
	SHLQ $size, AX         \
	SHLQ $size, BX         \
	ADDQ DI, AX            \
	ADDQ DI, BX

#define NEXT(size, again) \
	ADDQ $size, SI \
	DECQ CX        \
	JNZ  again     \
	VZEROUPPER     \
	RET

// The SUM macros set y to a part of the line at AX plus the weight in Y0. Words
// saturate by themselves. Longs are first lowered to Y1, the complement of the weight.
// Quads have room to spare.
#define SUM_WORDS(at, y) VPADDUSW at(AX), Y0, y
#define SUM_LONGS(at, y) \
	VPMINUD at(AX), Y1, y \
	VPADDD  Y0, y, y
#define SUM_QUADS(at, y) VPADDQ at(AX), Y0, y

// AVX2 has no minimum of quads. Below 2^62 they are in the same order as the floats
// with their bits, so VMINPD serves.
#define LOWER(sum, least, at) \
	sum(at, Y2)            \
	least   at(BX), Y2, Y2 \
	VMOVDQU Y2, at(BX)

TEXT ·relaxAVX2(SB), NOSPLIT, $0-32
	MOVQ     lines+0(FP), DI
	MOVQ     arcs+16(FP), SI
	MOVQ     n+24(FP), CX
	VPCMPEQD Y7, Y7, Y7
	CMPQ     width+8(FP), $4
	JB       words
	JA       quads

longs:
	LINES(7)
	VPBROADCASTD Arc_Weight(SI), Y0
	VPXOR        Y0, Y7, Y1
	LOWER(SUM_LONGS, VPMINUD, 0)
	LOWER(SUM_LONGS, VPMINUD, 32)
	LOWER(SUM_LONGS, VPMINUD, 64)
	LOWER(SUM_LONGS, VPMINUD, 96)
	NEXT(Arc__size, longs)

words:
	LINES(6)
	VPBROADCASTW Arc_Weight(SI), Y0
	LOWER(SUM_WORDS, VPMINUW, 0)
	LOWER(SUM_WORDS, VPMINUW, 32)
	NEXT(Arc__size, words)

quads:
	LINES(8)
	VPBROADCASTQ Arc_Weight(SI), Y0
	LOWER(SUM_QUADS, VMINPD, 0)
	LOWER(SUM_QUADS, VMINPD, 32)
	LOWER(SUM_QUADS, VMINPD, 64)
	LOWER(SUM_QUADS, VMINPD, 96)
	LOWER(SUM_QUADS, VMINPD, 128)
	LOWER(SUM_QUADS, VMINPD, 160)
	LOWER(SUM_QUADS, VMINPD, 192)
	LOWER(SUM_QUADS, VMINPD, 224)
	NEXT(Arc__size, quads)

// The TIGHT macros add to the set in R8 the lanes of one part that are tight.
#define TIGHT_LONGS(at) \
	SUM_LONGS(at, Y2)        \
	VPMINUD   at(BX), Y2, Y3 \
	VPCMPEQD  Y3, Y2, Y2     \
	VMOVMSKPS Y2, R9         \
	SHLL      $(at/4), R9    \
	ORL       R9, R8

#define TIGHT_QUADS(at) \
	SUM_QUADS(at, Y2)        \
	VMINPD    Y6, Y2, Y2     \
	VMINPD    at(BX), Y2, Y3 \
	VPCMPEQQ  Y3, Y2, Y2     \
	VMOVMSKPD Y2, R9         \
	SHLL      $(at/8), R9    \
	ORL       R9, R8

#define KEEP_SET \
	MOVL R8, (DX) \
	ADDQ $4, DX

TEXT ·tightAVX2(SB), NOSPLIT, $0-48
	MOVQ         sets+0(FP), DX
	MOVQ         lines+8(FP), DI
	MOVQ         arcs+24(FP), SI
	MOVQ         n+32(FP), CX
	VPBROADCASTQ infinite+40(FP), Y6
	VPCMPEQD     Y7, Y7, Y7
	CMPQ         width+16(FP), $4
	JB           words
	JA           quads

longs:
	LINES(7)
	VPBROADCASTD Arc_Weight(SI), Y0
	VPXOR        Y0, Y7, Y1
	XORL         R8, R8
	TIGHT_LONGS(0)
	TIGHT_LONGS(32)
	TIGHT_LONGS(64)
	TIGHT_LONGS(96)
	KEEP_SET
	NEXT(Arc__size, longs)

words:
	LINES(6)
	VPBROADCASTW Arc_Weight(SI), Y0
	SUM_WORDS(0, Y2)
	SUM_WORDS(32, Y3)
	VPMINUW      (BX), Y2, Y4
	VPMINUW      32(BX), Y3, Y5
	VPCMPEQW     Y4, Y2, Y2
	VPCMPEQW     Y5, Y3, Y3
	VPACKSSWB    Y3, Y2, Y2
	VPERMQ       $0xd8, Y2, Y2 // packing works in each half on its own
	VPMOVMSKB    Y2, R8
	KEEP_SET
	NEXT(Arc__size, words)

quads:
	LINES(8)
	VPBROADCASTQ Arc_Weight(SI), Y0
	XORL         R8, R8
	TIGHT_QUADS(0)
	TIGHT_QUADS(32)
	TIGHT_QUADS(64)
	TIGHT_QUADS(96)
	TIGHT_QUADS(128)
	TIGHT_QUADS(160)
	TIGHT_QUADS(192)
	TIGHT_QUADS(224)
	KEEP_SET
	NEXT(Arc__size, quads)

// Word i is 2^i.
DATA laneBits<>+0(SB)/8, $0x0008000400020001
DATA laneBits<>+8(SB)/8, $0x0080004000200010
DATA laneBits<>+16(SB)/8, $0x0800040002000100
DATA laneBits<>+24(SB)/8, $0x8000400020001000
GLOBL laneBits<>(SB), RODATA|NOPTR, $32

// RAISE does sixteen lanes, whose bits of the set are the word at `bits`.
#define RAISE(at, bits) \
	VPBROADCASTW bits(DX)(R8*4), Y3 \
	VPAND        Y7, Y3, Y3         \
	VPCMPEQW     Y7, Y3, Y3         \
	VPADDUSW     at(AX), Y0, Y2     \
	VPMINUW      Y1, Y2, Y2         \
	VPAND        Y3, Y2, Y2         \
	VPMAXUW      at(BX), Y2, Y2     \
	VMOVDQU      Y2, at(BX)

TEXT ·raiseAVX2(SB), NOSPLIT, $0-32
	MOVQ    lines+0(FP), DI
	MOVQ    sets+8(FP), DX
	MOVQ    steps+16(FP), SI
	MOVQ    n+24(FP), CX
	VMOVDQU laneBits<>(SB), Y7

next:
	MOVL         RaiseStep_From(SI), AX
	MOVL         RaiseStep_To(SI), BX
	MOVL         RaiseStep_Set(SI), R8
	SHLQ         $6, AX
	SHLQ         $6, BX
	ADDQ         DI, AX
	ADDQ         DI, BX
	VPBROADCASTW RaiseStep_Gain(SI), Y0
	VPBROADCASTW RaiseStep_Limit(SI), Y1
	RAISE(0, 0)
	RAISE(32, 2)
	NEXT(RaiseStep__size, next)

// ZIP interleaves the longs of a and b, and stores the first half of the result at
// `low` and the second at `high`. Unpacking works in each half of a register on its own.
#define ZIP(a, b, low, high) \
	VPUNPCKLDQ b, a, Y4            \
	VPUNPCKHDQ b, a, Y5            \
	VPERM2I128 $0x20, Y5, Y4, Y6   \
	VPERM2I128 $0x31, Y5, Y4, Y7   \
	VMOVDQU    Y6, (low)(DI)       \
	VMOVDQU    Y7, (high)(DI)

// ZIP_WORDS does sixteen lanes of four lines.
#define ZIP_WORDS(at) \
	VMOVDQU    at(SI), Y0           \
	VMOVDQU    (at+128)(SI), Y1     \
	VPUNPCKLWD (at+64)(SI), Y0, Y2  \
	VPUNPCKLWD (at+192)(SI), Y1, Y3 \
	ZIP(Y2, Y3, 4*at, 4*at+64)      \
	VPUNPCKHWD (at+64)(SI), Y0, Y2  \
	VPUNPCKHWD (at+192)(SI), Y1, Y3 \
	ZIP(Y2, Y3, 4*at+32, 4*at+96)

// ZIP_LONGS does eight lanes of two lines.
#define ZIP_LONGS(at) \
	VMOVDQU at(SI), Y2       \
	VMOVDQU (at+128)(SI), Y3 \
	ZIP(Y2, Y3, 2*at, 2*at+32)

TEXT ·interleaveAVX2(SB), NOSPLIT, $0-32
	MOVQ words+0(FP), DI
	MOVQ lines+8(FP), SI
	MOVQ groups+24(FP), CX
	CMPQ width+16(FP), $4
	JB   words

longs:
	ZIP_LONGS(0)
	ZIP_LONGS(32)
	ZIP_LONGS(64)
	ZIP_LONGS(96)
	ADDQ $256, DI
	NEXT(256, longs)

words:
	ZIP_WORDS(0)
	ZIP_WORDS(32)
	ADDQ $256, DI
	NEXT(256, words)
