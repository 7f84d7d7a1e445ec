//go:build !purego

#include "textflag.h"

// A number is read as a whole part W below 1e8 and a fraction F, the integer of its
// decimals padded to 16 digits. With at most 15 decimals F is even and below 2^54, so
// both are exact as float64. The value W + F/1e16 is then rounded once:
//
//	q = F * 1e-16           rounded
//	r = F - q*1e16          what q lacks, by a fused operation
//	s = W + q               rounded
//	e = q - (s - W)         what s lacks, exactly
//	v = s + (e + r*1e-16)
//
// The bracket errs by less than 2^-49 of a unit in the last place of s. A decimal with
// 15 places is never halfway between two such floats, and lies at least 5^-15 > 2^-35
// of half a unit from there, so the last sum rounds as the exact one would.
//
// General registers:
//	SI   start of the number at hand   R12  start of its line    DI   its row in out
//	R8   the end of keepFirst's ones   R9   the signs so far, one to a byte
//	R11  eight times '0'               R13, R14  the last values of R12 and DI that are allowed

// Sixteen bytes from n before the middle are a mask that keeps the first n.
DATA  keepFirst<>+0(SB)/8, $-1
DATA  keepFirst<>+8(SB)/8, $-1
GLOBL keepFirst<>(SB), RODATA|NOPTR, $48

// END sets BX to the offset of the next byte that equals those of y, or to 32.
#define END(y) \
	VMOVDQU   (SI), Y6;  \
	VPCMPEQB  y, Y6, Y7; \
	VPMOVMSKB Y7, BX;    \
	TZCNTL    BX, BX

// DIGITS takes the number of CX bytes at SI. It leaves the values of its decimals at
// the left end of x, and those of its whole part at the right end of AX. It moves SI
// past the byte at offset BX.
#define DIGITS(x) \
	VPCMPEQB  Y14, Y6, Y7;        \
	VPMOVMSKB Y7, DX;             \
	BTSQ      CX, DX;             \
	TZCNTQ    DX, DX;             \
	VMOVDQU   1(SI)(DX*1), x;     \
	VPXOR     X12, x, x;          \
	NEGQ      CX;                 \
	ADDQ      DX, CX;             \
	CMPQ      CX, $-16;           \
	JLT       done;               \
	VPAND     1(R8)(CX*1), x, x;  \
	XORL      CX, CX;             \
	CMPB      (SI), $'-';         \
	SETEQ     CX;                 \
	ORQ       CX, R9;             \
	RORQ      $8, R9;             \
	MOVQ      (SI)(CX*1), AX;     \
	XORQ      R11, AX;            \
	LEAQ      8(CX), CX;          \
	SUBQ      DX, CX;             \
	CMPQ      CX, $7;             \
	JHI       done;               \
	SHLQ      $3, CX;             \
	SHLXQ     CX, AX, AX;         \
	LEAQ      1(SI)(BX*1), SI

// NUMBER applies DIGITS to the number before the next separator.
#define NUMBER(x) \
	END(Y15);    \
	MOVQ BX, CX; \
	DIGITS(x)

// CONSTANT defines four copies of a 64-bit value.
#define CONSTANT(name, v) \
	DATA  name<>+0(SB)/8, v;  \
	DATA  name<>+8(SB)/8, v;  \
	DATA  name<>+16(SB)/8, v; \
	DATA  name<>+24(SB)/8, v; \
	GLOBL name<>(SB), RODATA|NOPTR, $32

CONSTANT(lineFeeds, $0x0a0a0a0a0a0a0a0a)
CONSTANT(zeros, $0x3030303030303030)
CONSTANT(nines, $0x0909090909090909)
CONSTANT(joinOnes, $0x010a010a010a010a)  // bytes 10, 1
CONSTANT(joinTwos, $0x0001006400010064)  // words 100, 1
CONSTANT(joinFours, $0x0001271000012710) // words 10000, 1
CONSTANT(tenTo8, $1e8)
CONSTANT(tenTo16, $1e16)
CONSTANT(tenToMinus16, $1e-16)

// JOIN turns the digits of y into numbers of four digits, one to a 32-bit word.
#define JOIN(y) \
	VPMADDUBSW joinOnes<>(SB), y, y; \
	VPMADDWD   joinTwos<>(SB), y, y

// func scanLongAVX2(b []byte, out []geom.Pair, sep, mark byte) (rows, size int)
TEXT ·scanLongAVX2(SB), NOSPLIT, $0-72
	MOVQ b_base+0(FP), SI
	MOVQ b_len+8(FP), R13
	MOVQ out_base+24(FP), DI
	MOVQ out_len+32(FP), R14
	LEAQ keepFirst<>+16(SB), R8
	MOVQ $0x3030303030303030, R11

	// The last number starts within 3*26 bytes, and at most 49 are loaded from there.
	LEAQ -160(SI)(R13*1), R13
	SHLQ $5, R14
	LEAQ -32(DI)(R14*1), R14

	MOVBLZX      sep+48(FP), AX
	VMOVQ        AX, X15
	VPBROADCASTB X15, Y15
	MOVBLZX      mark+49(FP), AX
	VMOVQ        AX, X14
	VPBROADCASTB X14, Y14
	VMOVDQU      lineFeeds<>(SB), Y13
	VMOVDQU      zeros<>(SB), X12

line:
	MOVQ SI, R12
	CMPQ SI, R13
	JGT  done
	CMPQ DI, R14
	JGT  done

	// The decimals go to X0..X3, and the whole parts to X4 and X5.
	XORL    R9, R9
	NUMBER(X0)
	VMOVQ   AX, X4
	NUMBER(X1)
	VPINSRQ $1, AX, X4, X4
	NUMBER(X2)
	VMOVQ   AX, X5

	// The last number ends at an LF or a CRLF.
	END(Y13)
	XORL    DX, DX
	CMPB    -1(SI)(BX*1), $'\r'
	SETEQ   DX
	MOVQ    BX, CX
	SUBQ    DX, CX
	DIGITS(X3)
	VPINSRQ $1, AX, X5, X5

	VINSERTI128 $1, X2, Y0, Y0
	VINSERTI128 $1, X3, Y1, Y1
	VINSERTI128 $1, X5, Y4, Y4

	// Every byte but the sign and the first mark was kept, and must be a digit.
	VPMAXUB  Y0, Y1, Y2
	VPMAXUB  Y4, Y2, Y2
	VPSUBUSB nines<>(SB), Y2, Y2
	VPTEST   Y2, Y2
	JNE      done

	// F to Y0, from its two halves of eight digits.
	JOIN(Y0)
	JOIN(Y1)
	VPACKUSDW    Y1, Y0, Y0
	VPMADDWD     joinFours<>(SB), Y0, Y0
	VPSHUFD      $0xd8, Y0, Y0
	VPERMQ       $0xd8, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VCVTDQ2PD    X0, Y0
	VCVTDQ2PD    X1, Y1
	VFMADD132PD  tenTo8<>(SB), Y1, Y0

	// W to Y4.
	JOIN(Y4)
	VPACKUSDW Y4, Y4, Y4
	VPMADDWD  joinFours<>(SB), Y4, Y4
	VPERMQ    $0x08, Y4, Y4
	VCVTDQ2PD X4, Y4

	VMULPD       tenToMinus16<>(SB), Y0, Y1 // q
	VFNMADD231PD tenTo16<>(SB), Y1, Y0      // r
	VADDPD       Y1, Y4, Y2                 // s
	VSUBPD       Y4, Y2, Y4
	VSUBPD       Y4, Y1, Y1                 // e
	VFMADD231PD  tenToMinus16<>(SB), Y0, Y1
	VADDPD       Y1, Y2, Y2                 // v

	SHRQ      $32, R9
	VMOVQ     R9, X3
	VPMOVZXBQ X3, Y3
	VPSLLQ    $63, Y3, Y3
	VPOR      Y3, Y2, Y2
	VMOVUPD   Y2, (DI)

	ADDQ $32, DI
	JMP  line

done:
	SUBQ out_base+24(FP), DI
	SHRQ $5, DI
	MOVQ DI, rows+56(FP)
	SUBQ b_base+0(FP), R12
	MOVQ R12, size+64(FP)
	VZEROUPPER
	RET
