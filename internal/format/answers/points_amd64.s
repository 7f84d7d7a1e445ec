//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "digits_amd64.h"

// The kernel first turns numbers into digits, four at a
// time in vector registers, and leaves them in the stack frame. Then it copies
// each number's digits to the output, and moves on by its length.
// The frame has these arrays, each of kernelNumbers words:
#define WHOLE      0    // the digits before the point, without leading zeros
#define WHOLE_SIZE 512  // how many those are
#define HIGH       1024 // the first eight decimals
#define SIZE       1536 // the bytes of the number, without its sign or trailing zeros
#define LOW        2048 // the next eight decimals
#define MINUS      2560 // 1 for a minus sign

// Y15 is zero throughout.

CONSTANT(magnitude, $0x7fffffffffffffff)
CONSTANT(tenfold, $0x4024000000000000)

// The divisors of SPREAD.
CONSTANT(tenThousand, $10000)
CONSTANT(hundred, $0x0000006400000064)
CONSTANT(overHundred, $0x0000147b0000147b) // by 2^19
CONSTANT(ten, $0x000a000a000a000a)

// SPREAD turns the four whole float64 in y, whose low half is x, into eight
// digits each, as the Go function spread does.
#define SPREAD(x, y) \
	VCVTTPD2DQY y, x;                          \
	VPMOVZXDQ   x, y;                          \
	VPMULUDQ    overTenThousand<>(SB), y, Y2;  \
	VPSRLQ      $40, Y2, Y2;                   \
	VPMULUDQ    tenThousand<>(SB), Y2, Y3;     \
	VPSUBQ      Y3, y, y;                      \
	VPSLLQ      $32, y, y;                     \
	VPOR        Y2, y, y;                      \
	VPMULHUW    overHundred<>(SB), y, Y2;      \
	VPSRLW      $3, Y2, Y2;                    \
	VPMULLW     hundred<>(SB), Y2, Y3;         \
	VPSUBW      Y3, y, y;                      \
	VPSLLD      $16, y, y;                     \
	VPOR        Y2, y, y;                      \
	VPMULHUW    overTen<>(SB), y, Y2;          \
	VPMULLW     ten<>(SB), Y2, Y3;             \
	VPSUBW      Y3, y, y;                      \
	VPSLLW      $8, y, y;                      \
	VPOR        Y2, y, y

CONSTANT(characters, $0x3030303030303030) // '0' in each byte
CONSTANT(lastDigit, $0x0100000000000000)
CONSTANT(byteOnes, $0x0101010101010101)
CONSTANT(wordOne, $1)
CONSTANT(wordEight, $8)
CONSTANT(wordNine, $9)

// reversed is a shuffle that reverses the bytes of each word.
DATA  reversed<>+0(SB)/8, $0x0001020304050607
DATA  reversed<>+8(SB)/8, $0x08090a0b0c0d0e0f
DATA  reversed<>+16(SB)/8, $0x0001020304050607
DATA  reversed<>+24(SB)/8, $0x08090a0b0c0d0e0f
GLOBL reversed<>(SB), RODATA|NOPTR, $32

// ZEROS replaces each word of y by the number of its lowest bytes that are zero.
#define ZEROS(y) \
	VPCMPEQB Y15, y, y;             \
	VPADDQ   wordOne<>(SB), y, Y2;  \
	VPANDN   y, Y2, y;              \
	VPAND    byteOnes<>(SB), y, y;  \
	VPSADBW  Y15, y, y

// KEEP_WHOLE stores the digits in Y0 for the numbers from DX on, and leaves their count in Y4.
#define KEEP_WHOLE \
	VPOR    lastDigit<>(SB), Y0, Y3;  \
	ZEROS(Y3);                        \
	VMOVDQU wordEight<>(SB), Y4;      \
	VPSUBQ  Y3, Y4, Y4;               \
	VMOVDQU Y4, WHOLE_SIZE(SP)(DX*8); \
	VPSLLQ  $3, Y3, Y3;               \
	VPADDB  characters<>(SB), Y0, Y0; \
	VPSRLVQ Y3, Y0, Y0;               \
	VMOVDQU Y0, WHOLE(SP)(DX*8)

// KEEP_DECIMALS stores the digits in y. It replaces them by the count of their
// trailing zeros, and sets the words of none for which all are zero.
#define KEEP_DECIMALS(y, array, none) \
	VPADDB   characters<>(SB), y, Y2; \
	VMOVDQU  Y2, array(SP)(DX*8);     \
	VPCMPEQQ Y15, y, none;            \
	VPSHUFB  reversed<>(SB), y, y;    \
	ZEROS(y)

// PUT writes at DI the digits of a number: whole, which has wholeSize of them, the
// point, and high. What lies beyond the number's SIZE is overwritten later.
//
// Some processors hold a load back until the addresses of all stores before it are
// known. So the loops load all that a few numbers need, and only then store.
#define PUT(whole, wholeSize, high) \
	MOVQ whole, (DI);             \
	MOVB $'.', (DI)(wholeSize*1); \
	MOVQ high, 1(DI)(wholeSize*1)

#define LOAD(i, whole, wholeSize, high, size) \
	MOVQ (WHOLE+8*i)(SP)(SI*8), whole;          \
	MOVQ (WHOLE_SIZE+8*i)(SP)(SI*8), wholeSize; \
	MOVQ (HIGH+8*i)(SP)(SI*8), high;            \
	MOVQ (SIZE+8*i)(SP)(SI*8), size

#define PUT_COORDINATE(minus, whole, wholeSize, high, low, size) \
	MOVB $'-', (DI);              \
	ADDQ minus, DI;               \
	PUT(whole, wholeSize, high);  \
	MOVQ low, 9(DI)(wholeSize*1); \
	ADDQ size, DI

// func printPointsAVX2(dst []byte, points []geom.Point, roundings *pointRoundings, sep byte, end uint32, endSize int) (done, size int)
TEXT ·printPointsAVX2(SB), 0, $3072-88
	MOVQ   points_base+24(FP), SI
	MOVQ   points_len+32(FP), R11
	ADDQ   R11, R11               // the coordinates
	MOVQ   roundings+48(FP), R8
	XORL   DX, DX                 // those that are done
	VXORPD Y15, Y15, Y15

two:
	// A last point on its own is taken twice.
	LEAQ           2(DX), AX
	CMPQ           AX, R11
	JGT            write
	VBROADCASTF128 (SI)(DX*8), Y7
	JEQ            loaded
	VMOVUPD        (SI)(DX*8), Y7

loaded:
	// Y8 marks the coordinates that take the coarse rounding, as axis.append decides.
	VANDPD    magnitude<>(SB), Y7, Y1
	VROUNDPD  $0x0b, Y1, Y0
	VSUBPD    Y0, Y1, Y0
	VMULPD    pointRoundings_coarseScale(R8), Y0, Y0
	VROUNDPD  $0x08, Y0, Y2
	VSUBPD    Y2, Y0, Y0
	VANDPD    magnitude<>(SB), Y0, Y0
	VCMPPD    $0x12, pointRoundings_coarseSlack(R8), Y0, Y8
	VMOVUPD   pointRoundings_fineScale(R8), Y14
	VBLENDVPD Y8, pointRoundings_coarseScale(R8), Y14, Y14
	VMOVUPD   pointRoundings_fineLimit(R8), Y2
	VBLENDVPD Y8, pointRoundings_coarseLimit(R8), Y2, Y2
	VCMPPD    $0x11, Y2, Y1, Y2
	VMOVMSKPD Y2, AX
	CMPL      AX, $15
	JNE       write

	// A number that rounds to zero has no sign.
	VMULPD  Y14, Y1, Y2
	VCMPPD  $0x1d, half<>(SB), Y2, Y2
	VANDPD  Y7, Y2, Y2
	VPSRLQ  $63, Y2, Y2
	VMOVDQU Y2, MINUS(SP)(DX*8)

	// The corners of many maps have no fractions.
	ROUND(Y14)
	SPREAD(X0, Y0)
	KEEP_WHOLE
	VPTEST Y1, Y1
	JEQ    sized

	// Count the fractions in fine steps, and part them into Y1 and Y9, of eight digits each.
	VMULPD    tenfold<>(SB), Y1, Y2
	VBLENDVPD Y8, Y2, Y1, Y9
	VMULPD    pointRoundings_padHigh(R8), Y9, Y9
	VDIVPD    pointRoundings_lowRange(R8), Y9, Y1
	VROUNDPD  $0x0b, Y1, Y1
	VMULPD    pointRoundings_lowRange(R8), Y1, Y2
	VSUBPD    Y2, Y9, Y9
	VMULPD    pointRoundings_padLow(R8), Y9, Y9

	SPREAD(X1, Y1)
	KEEP_DECIMALS(Y1, HIGH, Y5)
	VPADDQ wordNine<>(SB), Y4, Y4
	VPSUBQ Y1, Y5, Y1             // what the first decimals lack of nine bytes, negated
	VPTEST Y9, Y9
	JEQ    sized
	SPREAD(X9, Y9)
	KEEP_DECIMALS(Y9, LOW, Y6)
	VMOVDQU   wordEight<>(SB), Y2
	VPSUBQ    Y9, Y2, Y9
	VPBLENDVB Y6, Y1, Y9, Y1

sized:
	VPADDQ  Y1, Y4, Y4
	VMOVDQU Y4, SIZE(SP)(DX*8)
	ADDQ    $4, DX
	JMP     two

write:
	VZEROUPPER
	CMPQ    DX, R11
	CMOVQGT R11, DX
	MOVQ    dst_base+0(FP), DI
	MOVBLZX sep+56(FP), R9
	MOVL    end+60(FP), R10
	MOVQ    endSize+64(FP), R11
	XORL    SI, SI

put:
	CMPQ SI, DX
	JEQ  done
	LOAD(0, X0, AX, X2, CX)
	LOAD(1, X1, BX, X3, R8)
	MOVQ LOW(SP)(SI*8), X4
	MOVQ (LOW+8)(SP)(SI*8), X5
	MOVQ MINUS(SP)(SI*8), R12
	MOVQ (MINUS+8)(SP)(SI*8), R13
	PUT_COORDINATE(R12, X0, AX, X2, X4, CX)
	MOVB R9, (DI)
	INCQ DI
	PUT_COORDINATE(R13, X1, BX, X3, X5, R8)
	MOVL R10, (DI)
	ADDQ R11, DI
	ADDQ $2, SI
	JMP  put

done:
	SHRQ $1, DX
	MOVQ DX, done+72(FP)
	SUBQ dst_base+0(FP), DI
	MOVQ DI, size+80(FP)
	RET
