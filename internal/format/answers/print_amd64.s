#include "textflag.h"

// CONSTANT defines four copies of a 64-bit value.
#define CONSTANT(name, v) \
	DATA  name<>+0(SB)/8, v;  \
	DATA  name<>+8(SB)/8, v;  \
	DATA  name<>+16(SB)/8, v; \
	DATA  name<>+24(SB)/8, v; \
	GLOBL name<>(SB), RODATA|NOPTR, $32

CONSTANT(half, $0x3fe0000000000000)
CONSTANT(one, $0x3ff0000000000000)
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

// PUT writes at DI the distance whose digits are in lane i of whole and
// fraction, and the end. The point and the decimals are always written; if the
// decimals are all zero, DI moves past neither and they are overwritten.
#define PUT(i, whole, fraction) \
	VPEXTRQ i, whole, AX;    \
	VPEXTRQ i, fraction, BX; \
	MOVQ    AX, CX;          \
	ORQ     R9, CX;          \
	TZCNTQ  CX, CX;          \
	ANDL    $56, CX;         \
	ADDQ    R8, AX;          \
	SHRXQ   CX, AX, AX;      \
	MOVQ    AX, (DI);        \
	SHRL    $3, CX;          \
	SUBQ    CX, DI;          \
	MOVB    $'.', 8(DI);     \
	LEAQ    (BX)(R8*1), AX;  \
	MOVQ    AX, 9(DI);       \
	MOVQ    BX, CX;          \
	BSWAPQ  CX;              \
	TZCNTQ  CX, CX;          \
	SHRL    $3, CX;          \
	CMPQ    BX, $1;          \
	SBBQ    CX, DI;          \
	MOVB    R10, 17(DI);     \
	ADDQ    $18, DI

// func printAVX2(dst []byte, distances []float64, limit, scale, pad float64, end byte) (done, size int)
TEXT ·printAVX2(SB), NOSPLIT, $0-96
	MOVQ         dst_base+0(FP), DI
	MOVQ         distances_base+24(FP), SI
	MOVQ         distances_len+32(FP), R11
	ANDQ         $-4, R11
	XORL         DX, DX                  // the distances that are done
	VBROADCASTSD limit+48(FP), Y15
	VBROADCASTSD scale+56(FP), Y14
	VBROADCASTSD pad+64(FP), Y13
	VXORPD       Y12, Y12, Y12
	MOVBLZX      end+72(FP), R10
	MOVQ         $0x3030303030303030, R8
	MOVQ         $0x0100000000000000, R9 // keeps the last digit of a zero

four:
	CMPQ DX, R11
	JEQ  done

	// Y4, Y5 and Y6 mark the numbers in range, the infinities and the NaNs.
	VMOVUPD   (SI)(DX*8), Y1
	VCMPPD    $0x1d, Y12, Y1, Y4
	VCMPPD    $0x11, Y15, Y1, Y5
	VANDPD    Y5, Y4, Y4
	VCMPPD    $0x00, infinity<>(SB), Y1, Y5
	VCMPPD    $0x03, Y1, Y1, Y6
	VORPD     Y4, Y5, Y2
	VORPD     Y6, Y2, Y2
	VMOVMSKPD Y2, AX
	CMPL      AX, $15
	JNE       done
	VANDPD    Y4, Y1, Y1

	// Round as putFixed does: the whole part to Y0, and eight decimals to Y1.
	VROUNDPD $0x0b, Y1, Y0
	VSUBPD   Y0, Y1, Y1
	VMULPD   Y14, Y1, Y1
	VADDPD   half<>(SB), Y1, Y1
	VROUNDPD $0x0b, Y1, Y1
	VCMPPD   $0x00, Y14, Y1, Y2
	VANDNPD  Y1, Y2, Y1
	VANDPD   one<>(SB), Y2, Y2
	VADDPD   Y2, Y0, Y0
	VMULPD   Y13, Y1, Y1

	SPREAD(X0, Y0)
	SPREAD(X1, Y1)
	VPAND infDigits<>(SB), Y5, Y5
	VPAND nanDigits<>(SB), Y6, Y6
	VPOR  Y5, Y0, Y0
	VPOR  Y6, Y0, Y0

	VEXTRACTI128 $1, Y0, X2
	VEXTRACTI128 $1, Y1, X3
	PUT($0, X0, X1)
	PUT($1, X0, X1)
	PUT($0, X2, X3)
	PUT($1, X2, X3)

	ADDQ $4, DX
	JMP  four

done:
	MOVQ DX, done+80(FP)
	SUBQ dst_base+0(FP), DI
	MOVQ DI, size+88(FP)
	VZEROUPPER
	RET
