//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "digits_amd64.h"

// The kernel takes the distances through three loops, since short loops overlap better. It
// rounds them, turns each into sixteen digits, and writes those that count.
// The frame has these arrays, each for kernelNumbers distances:
#define WHOLE    0    // a word each, with the number before the point in its low half
#define FRACTION 512  // the same for the eight decimals
#define DIGITS   1024 // sixteen bytes each, and each four in the order 0, 2, 1, 3
#define ZEROS    2048 // two bytes each in that order, with a bit for each digit that is zero

CONSTANT(infinity, $0x7ff0000000000000)
CONSTANT(integral, $0x4330000000000000) // 2^52, whose last place is one
CONSTANT(tenThousands, $0x0000271000002710)
CONSTANT(hundreds, $0x0064006400640064)
CONSTANT(overHundreds, $0x147b147b147b147b) // by 2^19
CONSTANT(tensToFront, $0x09ff09ff09ff09ff)  // 10 * 256 - 1

// "inf" and "nan" less '0', as if they were the last three of eight digits.
#define INF_DIGITS   0x363e390000000000
#define NAN_DIGITS   0x3e313e0000000000
#define LETTER_ZEROS 0xff1f

// KEEP_DIGITS turns each 16 bits of y, a number below 100, into two digits. It stores them as
// the first or the second half of the four distances from DX on. AX is twice DX.
#define KEEP_DIGITS(y, half) \
	VPMULHUW  overTen<>(SB), y, Y2;          \
	VPMULLW   tensToFront<>(SB), Y2, Y2;     \
	VPSLLW    $8, y, y;                      \
	VPSUBW    Y2, y, y;                      \
	VMOVDQU   y, (DIGITS+32*half)(SP)(AX*8); \
	VPCMPEQB  Y15, y, y;                     \
	VPMOVMSKB y, BX;                         \
	MOVL      BX, (ZEROS+4*half)(SP)(AX*1)

// LOAD sets x to the text of the distance in place i of a four, and size to its length.
#define LOAD(i, x, size) \
	MOVBLZX (ZEROS+2*i)(SP)(SI*1), AX;                    \
	MOVBLZX (ZEROS+2*i+1)(SP)(SI*1), size;                \
	MOVBLZX digitLayout_wholeSize(R8)(AX*1), AX;          \
	MOVBLZX digitLayout_fractionSize(R8)(size*1), size;   \
	ADDL    AX, size;                                     \
	SHLL    $5, AX;                                       \
	VMOVDQU (DIGITS+16*i)(SP)(SI*8), x;                   \
	VPSHUFB digitLayout_byWholeSize(R8)(AX*1), x, x;      \
	VPADDB  (digitLayout_byWholeSize+16)(R8)(AX*1), x, x

// PUT writes a distance at DI. What lies beyond its end is overwritten later.
#define PUT(x, size) \
	VMOVDQU x, (DI);           \
	MOVB    R10, (DI)(size*1); \
	LEAQ    1(DI)(size*1), DI

// func printAVX2(dst []byte, distances []float64, limit, scale, pad float64, end byte) (done, size int)
TEXT ·printAVX2(SB), 0, $2176-96
	MOVQ         distances_base+24(FP), SI
	MOVQ         distances_len+32(FP), R11
	ANDQ         $-4, R11
	XORL         DX, DX                    // the distances that are done
	XORL         R9, R9                    // a bit for each that is infinite or NaN
	VBROADCASTSD limit+48(FP), Y12
	VBROADCASTSD scale+56(FP), Y14
	VBROADCASTSD pad+64(FP), Y13
	VXORPD       Y15, Y15, Y15

four:
	CMPQ DX, R11
	JEQ  rounded

	// Y4 marks the numbers in range.
	VMOVUPD   (SI)(DX*8), Y1
	VCMPPD    $0x1d, Y15, Y1, Y4
	VCMPPD    $0x11, Y12, Y1, Y5
	VANDPD    Y5, Y4, Y4
	VMOVMSKPD Y4, AX
	XORL      $15, AX
	JNE       others

round:
	ROUND(Y14)
	VMULPD  Y13, Y1, Y1
	VADDPD  integral<>(SB), Y0, Y0
	VADDPD  integral<>(SB), Y1, Y1
	VMOVUPD Y0, WHOLE(SP)(DX*8)
	VMOVUPD Y1, FRACTION(SP)(DX*8)
	ADDQ    $4, DX
	JMP     four

	// An infinity or a NaN counts as zero until it gets its letters.
others:
	VCMPPD    $0x08, infinity<>(SB), Y1, Y5
	VMOVMSKPD Y5, BX
	CMPL      AX, BX
	JNE       rounded
	MOVQ      DX, CX
	SHLQ      CX, AX
	ORQ       AX, R9
	VANDPD    Y4, Y1, Y1
	JMP       round

rounded:
	MOVQ DX, R11
	XORL DX, DX

digits:
	CMPQ DX, R11
	JEQ  letters

	// Part each distance into four numbers below 10,000, and those into eight below 100.
	VMOVDQU    WHOLE(SP)(DX*8), Y0
	VMOVDQU    FRACTION(SP)(DX*8), Y1
	VPMULUDQ   overTenThousand<>(SB), Y0, Y2
	VPMULUDQ   overTenThousand<>(SB), Y1, Y3
	VPSRLQ     $40, Y2, Y2
	VPSRLQ     $8, Y3, Y3
	VPBLENDD   $0xaa, Y3, Y2, Y2
	VPSLLQ     $32, Y1, Y1
	VPBLENDD   $0xaa, Y1, Y0, Y0
	VPMULLW    tenThousands<>(SB), Y2, Y3
	VPSUBW     Y3, Y0, Y0
	VPSLLD     $16, Y0, Y0
	VPOR       Y2, Y0, Y0
	VPMULHUW   overHundreds<>(SB), Y0, Y2
	VPSRLW     $3, Y2, Y2
	VPMULLW    hundreds<>(SB), Y2, Y3
	VPSUBW     Y3, Y0, Y3
	VPUNPCKLWD Y3, Y2, Y0
	VPUNPCKHWD Y3, Y2, Y1
	LEAQ       (DX)(DX*1), AX
	KEEP_DIGITS(Y0, 0)
	KEEP_DIGITS(Y1, 1)
	ADDQ       $4, DX
	JMP        digits

letters:
	BSFQ    R9, CX
	JEQ     write
	BTRQ    CX, R9
	MOVQ    $INF_DIGITS, AX
	MOVQ    $NAN_DIGITS, BX
	MOVQ    (SI)(CX*8), R8
	CMPQ    R8, infinity<>(SB)
	CMOVQNE BX, AX

	// The middle two of a four have changed places.
	LEAL 1(CX), BX
	ANDL $2, BX
	JEQ  placed
	XORL $3, CX

placed:
	ADDL CX, CX
	MOVQ AX, DIGITS(SP)(CX*8)
	MOVW $LETTER_ZEROS, ZEROS(SP)(CX*1)
	JMP  letters

write:
	VZEROUPPER
	MOVQ    dst_base+0(FP), DI
	MOVBLZX end+72(FP), R10
	LEAQ    ·layout(SB), R8
	ADDQ    R11, R11
	XORL    SI, SI             // twice the distances that are written

	// Some processors hold a load back until the addresses of all stores before it are
	// known. So the loop loads all that four distances need, and only then stores.
put:
	CMPQ SI, R11
	JEQ  done
	LOAD(0, X0, BX)
	LOAD(2, X1, CX)
	LOAD(1, X2, R9)
	LOAD(3, X3, R12)
	PUT(X0, BX)
	PUT(X1, CX)
	PUT(X2, R9)
	PUT(X3, R12)
	ADDQ $8, SI
	JMP  put

done:
	MOVQ DX, done+80(FP)
	SUBQ dst_base+0(FP), DI
	MOVQ DI, size+88(FP)
	RET
