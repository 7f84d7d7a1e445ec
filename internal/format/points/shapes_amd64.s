//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "scan_amd64.h"

// SHAPE_SHIFT is the logarithm of the size of a shape.
#define SHAPE_SHIFT 7

// SI is the start of the line and DI its row in out. R13 and R14 are the last values that they may have.
//
// func scanShapesAVX2(b []byte, out []geom.Pair, slots *shape, mark byte) (rows, size, unknown int)
TEXT ·scanShapesAVX2(SB), NOSPLIT, $0-88
	MOVQ b_base+0(FP), SI
	MOVQ b_len+8(FP), R13
	MOVQ out_base+24(FP), DI
	MOVQ out_len+32(FP), R14
	MOVQ slots+48(FP), R8
	LEAQ -48(SI)(R13*1), R13
	SHLQ $5, R14
	LEAQ -32(DI)(R14*1), R14

	MOVBLZX      mark+56(FP), AX
	VMOVD        AX, X14
	VPBROADCASTB X14, Y14
	DIGIT_CONSTANTS

line:
	CMPQ SI, R13
	JGT  stop
	CMPQ DI, R14
	JGT  stop

	VMOVDQU   (SI), Y0
	VPCMPEQB  Y13, Y0, Y1
	VPMOVMSKB Y1, AX
	TZCNTL    AX, R11 // the offset of the LF
	JCS       stop
	BLSMSKL   AX, AX  // the bytes of the line

	// BX gets the bytes that are no digits. With the marks, they choose the slot.
	VPSUBB    Y12, Y0, Y1
	VPMINUB   Y11, Y1, Y2
	VPCMPEQB  Y1, Y2, Y2
	VPMOVMSKB Y2, BX
	ANDNL     AX, BX, BX
	VPCMPEQB  Y14, Y0, Y2
	VPMOVMSKB Y2, CX
	ANDL      AX, CX
	LEAL      (BX)(CX*2), CX
	IMUL3L    $-0x61c88647, CX, CX // 2^32 over the golden ratio
	SHRL      $(32-const_shapeBits), CX
	MOVL      CX, DX
	SHLL      $SHAPE_SHIFT, DX
	ADDQ      R8, DX

	CMPL      BX, shape_others(DX)
	JNE       done
	VPCMPEQB  shape_line(DX), Y0, Y2
	VPMOVMSKB Y2, AX
	ANDNL     BX, AX, AX
	JNE       done

	// Join digits in twos, fours and eights. Such a number is exact, so only the division rounds.
	MOVL        shape_second(DX), AX
	VINSERTI128 $1, (SI)(AX*1), Y0, Y0
	VPSUBB      Y12, Y0, Y0
	VPSHUFB     shape_shuffle(DX), Y0, Y0
	VPMADDUBSW  Y10, Y0, Y0
	VPMADDWD    Y9, Y0, Y0
	VPACKUSDW   Y0, Y0, Y0
	VPMADDWD    Y8, Y0, Y0
	VPERMQ      $0x08, Y0, Y0
	VCVTDQ2PD   X0, Y0
	VDIVPD      shape_divisors(DX), Y0, Y0
	VMOVUPD     Y0, (DI)

	ADDQ $32, DI
	LEAQ 1(SI)(R11*1), SI
	JMP  line

stop:
	MOVQ $-1, CX

done:
	MOVQ CX, unknown+80(FP)
	SUBQ out_base+24(FP), DI
	SHRQ $5, DI
	MOVQ DI, rows+64(FP)
	SUBQ b_base+0(FP), SI
	MOVQ SI, size+72(FP)
	VZEROUPPER
	RET
