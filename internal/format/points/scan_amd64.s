//go:build !purego

#include "textflag.h"
#include "scan_amd64.h"

// General registers:
//	SI   start of the line        DI   its row in out
//	R8   table of patterns          R9   bit mask of the separators in 64 bytes
//	R10  bit mask of the marks    R11  offset of the LF
//	R13, R14  the last values of SI and DI that are allowed
//	AX, BX    start and end of the number at hand

// MASK sets the bits of r for the bytes of Y0 and Y1 that equal those of y.
#define MASK(y, r) \
	VPCMPEQB  y, Y0, Y2; \
	VPCMPEQB  y, Y1, Y3; \
	VPMOVMSKB Y2, r;     \
	VPMOVMSKB Y3, CX;    \
	SHLQ      $32, CX;   \
	ORQ       CX, r

// ALIGN loads the number at AX into x as digit values, and moves them to the
// right end. It takes the number's length in CX and its mask of marks in DX, and
// leaves the offset of its pattern in DX.
#define ALIGN(x) \
	VMOVDQU (SI)(AX*1), x;    \
	VPSUBB  X12, x, x;        \
	BTSQ    CX, DX;           \
	TZCNTQ  DX, DX;           \
	DECQ    CX;               \
	CMPQ    CX, $15;          \
	JHI     done;             \
	ADDQ    CX, DX;           \
	SHLQ    $4, CX;           \
	ADDQ    CX, DX;           \
	XORL    CX, CX;           \
	CMPB    (SI)(AX*1), $'-'; \
	SETEQ   CX;               \
	LEAQ    (CX)(DX*2), DX;   \
	SHLQ    $5, DX;           \
	VPSHUFB (R8)(DX*1), x, x

// NUMBER applies ALIGN to the number from AX to the next separator, and moves AX
// past that. Without a separator, the number is too long.
#define NUMBER(x) \
	TZCNTQ R9, BX;      \
	BLSRQ  R9, R9;      \
	MOVQ   BX, CX;      \
	SUBQ   AX, CX;      \
	SHRXQ  AX, R10, DX; \
	ALIGN(x);           \
	LEAQ   1(BX), AX

// func scanAVX2(b []byte, out []geom.Pair, all *patterns, sep, mark byte) (rows, size int)
TEXT ·scanAVX2(SB), NOSPLIT, $0-80
	MOVQ b_base+0(FP), SI
	MOVQ b_len+8(FP), R13
	MOVQ out_base+24(FP), DI
	MOVQ out_len+32(FP), R14
	MOVQ all+48(FP), R8

	// The last number starts within 51 bytes, and 32 are loaded from there.
	LEAQ -83(SI)(R13*1), R13
	SHLQ $5, R14
	LEAQ -32(DI)(R14*1), R14

	MOVBLZX      sep+56(FP), AX
	VMOVQ        AX, X15
	VPBROADCASTB X15, Y15
	MOVBLZX      mark+57(FP), AX
	VMOVQ        AX, X14
	VPBROADCASTB X14, Y14
	DIGIT_CONSTANTS
	SPLAT($0x4197d78400000000, X7, Y7) // 1e8

line:
	CMPQ SI, R13
	JGT  done
	CMPQ DI, R14
	JGT  done

	VMOVDQU (SI), Y0
	VMOVDQU 32(SI), Y1

	// The next line waits only for this offset, so it comes first.
	MASK(Y13, R11)
	TZCNTQ  R11, R11
	MASK(Y15, R9)
	MASK(Y14, R10)

	// The digits go to X0..X3, and the divisors to X4 and X5.
	XORL    AX, AX
	NUMBER(X0)
	VMOVSD  16(R8)(DX*1), X4
	NUMBER(X1)
	VMOVHPD 16(R8)(DX*1), X4, X4
	NUMBER(X2)
	VMOVSD  16(R8)(DX*1), X5

	CMPQ    R11, $64
	JEQ     beyond
	SHRXQ   AX, R10, DX

last:
	// The last number ends at an LF or a CRLF.
	MOVQ    R11, CX
	SUBQ    AX, CX
	JLE     done
	XORL    R12, R12
	CMPB    -1(SI)(R11*1), $'\r'
	SETEQ   R12
	SUBQ    R12, CX
	ALIGN(X3)
	VMOVHPD 16(R8)(DX*1), X5, X5

	VINSERTI128 $1, X2, Y0, Y0
	VINSERTI128 $1, X3, Y1, Y1
	VINSERTF128 $1, X5, Y4, Y4

	// Every byte but the sign and the first mark was kept, and must be a digit. So a
	// line end or a separator out of place shows here.
	VPMAXUB  Y0, Y1, Y2
	VPSUBUSB Y11, Y2, Y2
	VPTEST   Y2, Y2
	JNE      done

	// Join digits in twos, fours and eights: each number becomes two int32.
	VPMADDUBSW Y10, Y0, Y0
	VPMADDUBSW Y10, Y1, Y1
	VPMADDWD   Y9, Y0, Y0
	VPMADDWD   Y9, Y1, Y1
	VPACKUSDW  Y1, Y0, Y0
	VPMADDWD   Y8, Y0, Y0

	// Gather the four high halves, and the four low ones. high*1e8 is exact. With
	// a mark there are at most 15 digits, so the sum is exact and the division
	// rounds; without one, only the sum can round.
	VPSHUFD      $0xd8, Y0, Y0
	VPERMQ       $0xd8, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VCVTDQ2PD    X0, Y0
	VCVTDQ2PD    X1, Y1
	VMULPD       Y7, Y0, Y0
	VADDPD       Y1, Y0, Y0
	VDIVPD       Y4, Y0, Y0
	VMOVUPD      Y0, (DI)

	ADDQ $32, DI
	LEAQ 1(SI)(R11*1), SI
	JMP  line

beyond:
	// The last number reaches beyond the masks.
	VPCMPEQB  (SI)(AX*1), Y13, Y3
	VPMOVMSKB Y3, R11
	TZCNTL    R11, R11
	ADDQ      AX, R11
	VPCMPEQB  (SI)(AX*1), X14, X3
	VPMOVMSKB X3, DX
	JMP       last

done:
	SUBQ out_base+24(FP), DI
	SHRQ $5, DI
	MOVQ DI, rows+64(FP)
	SUBQ b_base+0(FP), SI
	MOVQ SI, size+72(FP)
	VZEROUPPER
	RET
