//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Both kernels first turn numbers into digits, four at a
// time in vector registers, and leave them in the stack frame. Then they copy
// each number's digits to the output, and move on by its length.
// The frame has these arrays, each of kernelNumbers words:
#define WHOLE      0    // the digits before the point, without leading zeros
#define WHOLE_SIZE 512  // how many those are
#define HIGH       1024 // the first eight decimals
#define SIZE       1536 // the bytes of the number, without its sign or trailing zeros
#define LOW        2048 // the next eight decimals
#define MINUS      2560 // 1 for a minus sign

// Y15 is zero throughout.

// CONSTANT defines four copies of a 64-bit value.
#define CONSTANT(name, v) \
	DATA  name<>+0(SB)/8, v;  \
	DATA  name<>+8(SB)/8, v;  \
	DATA  name<>+16(SB)/8, v; \
	DATA  name<>+24(SB)/8, v; \
	GLOBL name<>(SB), RODATA|NOPTR, $32

CONSTANT(half, $0x3fe0000000000000)
CONSTANT(one, $0x3ff0000000000000)
CONSTANT(magnitude, $0x7fffffffffffffff)
CONSTANT(tenfold, $0x4024000000000000)
CONSTANT(infinity, $0x7ff0000000000000)

// Divisors, and their reciprocals for the ranges that SPREAD divides in.
CONSTANT(tenThousand, $10000)
CONSTANT(overTenThousand, $109951163)      // by 2^40
CONSTANT(hundred, $0x0000006400000064)
CONSTANT(overHundred, $0x0000147b0000147b) // by 2^19
CONSTANT(ten, $0x000a000a000a000a)
CONSTANT(overTen, $0x199a199a199a199a)     // by 2^16

// "inf" and "nan" less '0', as if they were the last three of eight digits.
CONSTANT(infDigits, $0x363e390000000000)
CONSTANT(nanDigits, $0x3e313e0000000000)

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

// ROUND splits the numbers of Y1 as putFixed does: the whole parts go to Y0, and
// the fractions, times scale and rounded, to Y1.
#define ROUND(scale) \
	VROUNDPD $0x0b, Y1, Y0;       \
	VSUBPD   Y0, Y1, Y1;          \
	VMULPD   scale, Y1, Y1;       \
	VADDPD   half<>(SB), Y1, Y1;  \
	VROUNDPD $0x0b, Y1, Y1;       \
	VCMPPD   $0x00, scale, Y1, Y2; \
	VANDNPD  Y1, Y2, Y1;          \
	VANDPD   one<>(SB), Y2, Y2;   \
	VADDPD   Y2, Y0, Y0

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

#define PUT_DISTANCE(whole, wholeSize, high, size) \
	PUT(whole, wholeSize, high); \
	MOVB R10, (DI)(size*1);      \
	LEAQ 1(DI)(size*1), DI

#define PUT_COORDINATE(minus, whole, wholeSize, high, low, size) \
	MOVB $'-', (DI);              \
	ADDQ minus, DI;               \
	PUT(whole, wholeSize, high);  \
	MOVQ low, 9(DI)(wholeSize*1); \
	ADDQ size, DI

// func printAVX2(dst []byte, distances []float64, limit, scale, pad float64, end byte) (done, size int)
TEXT ·printAVX2(SB), 0, $2048-96
	MOVQ         distances_base+24(FP), SI
	MOVQ         distances_len+32(FP), R11
	ANDQ         $-4, R11
	XORL         DX, DX                    // the distances that are done
	VBROADCASTSD limit+48(FP), Y12
	VBROADCASTSD scale+56(FP), Y14
	VBROADCASTSD pad+64(FP), Y13
	VXORPD       Y15, Y15, Y15

four:
	CMPQ DX, R11
	JEQ  rounded

	// Y4, Y5 and Y6 mark the numbers in range, the infinities and the NaNs.
	VMOVUPD   (SI)(DX*8), Y1
	VCMPPD    $0x1d, Y15, Y1, Y4
	VCMPPD    $0x11, Y12, Y1, Y5
	VANDPD    Y5, Y4, Y4
	VCMPPD    $0x00, infinity<>(SB), Y1, Y5
	VCMPPD    $0x03, Y1, Y1, Y6
	VORPD     Y4, Y5, Y2
	VORPD     Y6, Y2, Y2
	VMOVMSKPD Y2, AX
	CMPL      AX, $15
	JNE       rounded
	VANDPD    Y4, Y1, Y1

	ROUND(Y14)
	VMULPD  Y13, Y1, Y1
	VMOVUPD Y1, HIGH(SP)(DX*8)
	VPAND   infDigits<>(SB), Y5, Y5
	VPAND   nanDigits<>(SB), Y6, Y6
	VPOR    Y5, Y6, Y6
	VMOVDQU Y6, SIZE(SP)(DX*8) // the letters wait there
	VMOVUPD Y0, WHOLE(SP)(DX*8)
	ADDQ    $4, DX
	JMP     four

	// The digits get a loop of their own: short loops overlap better.
rounded:
	MOVQ DX, R11
	XORL DX, DX

digits:
	CMPQ    DX, R11
	JEQ     write
	VMOVUPD WHOLE(SP)(DX*8), Y0
	VMOVUPD HIGH(SP)(DX*8), Y1
	SPREAD(X0, Y0)
	VPOR    SIZE(SP)(DX*8), Y0, Y0
	KEEP_WHOLE
	VPTEST  Y1, Y1
	JEQ     sized
	SPREAD(X1, Y1)
	KEEP_DECIMALS(Y1, HIGH, Y5)
	VPADDQ  wordNine<>(SB), Y4, Y4
	VPSUBQ  Y1, Y4, Y4
	VPADDQ  Y5, Y4, Y4              // without decimals there is no point

sized:
	VMOVDQU Y4, SIZE(SP)(DX*8)
	ADDQ    $4, DX
	JMP     digits

write:
	VZEROUPPER
	MOVQ    dst_base+0(FP), DI
	MOVBLZX end+72(FP), R10
	XORL    SI, SI

put:
	CMPQ SI, DX
	JEQ  done
	LOAD(0, X0, AX, X4, R9)
	LOAD(1, X1, BX, X5, R11)
	LOAD(2, X2, CX, X6, R12)
	LOAD(3, X3, R8, X7, R13)
	PUT_DISTANCE(X0, AX, X4, R9)
	PUT_DISTANCE(X1, BX, X5, R11)
	PUT_DISTANCE(X2, CX, X6, R12)
	PUT_DISTANCE(X3, R8, X7, R13)
	ADDQ $4, SI
	JMP  put

done:
	MOVQ DX, done+80(FP)
	SUBQ dst_base+0(FP), DI
	MOVQ DI, size+88(FP)
	RET

// func printPointsAVX2(dst []byte, points []geom.Point, grains *pointGrains, sep byte, end uint32, endSize int) (done, size int)
TEXT ·printPointsAVX2(SB), 0, $3072-88
	MOVQ   points_base+24(FP), SI
	MOVQ   points_len+32(FP), R11
	ADDQ   R11, R11               // the coordinates
	MOVQ   grains+48(FP), R8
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
	// Y8 marks the coordinates that take the coarse grain, as axis.append decides.
	VANDPD    magnitude<>(SB), Y7, Y1
	VROUNDPD  $0x0b, Y1, Y0
	VSUBPD    Y0, Y1, Y0
	VMULPD    pointGrains_coarseScale(R8), Y0, Y0
	VROUNDPD  $0x08, Y0, Y2
	VSUBPD    Y2, Y0, Y0
	VANDPD    magnitude<>(SB), Y0, Y0
	VCMPPD    $0x12, pointGrains_coarseSlack(R8), Y0, Y8
	VMOVUPD   pointGrains_fineScale(R8), Y14
	VBLENDVPD Y8, pointGrains_coarseScale(R8), Y14, Y14
	VMOVUPD   pointGrains_fineLimit(R8), Y2
	VBLENDVPD Y8, pointGrains_coarseLimit(R8), Y2, Y2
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

	// Count the fractions in fine grains, and part them into Y1 and Y9, of eight digits each.
	ROUND(Y14)
	VMULPD    tenfold<>(SB), Y1, Y2
	VBLENDVPD Y8, Y2, Y1, Y9
	VMULPD    pointGrains_padHigh(R8), Y9, Y9
	VDIVPD    pointGrains_lowRange(R8), Y9, Y1
	VROUNDPD  $0x0b, Y1, Y1
	VMULPD    pointGrains_lowRange(R8), Y1, Y2
	VSUBPD    Y2, Y9, Y9
	VMULPD    pointGrains_padLow(R8), Y9, Y9

	SPREAD(X0, Y0)
	KEEP_WHOLE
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
