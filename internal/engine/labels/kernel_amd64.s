//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define ENTRY_SIZE 12

// cellBytes is a shuffle that gives each of 32 cells the byte of a set that has its bit.
DATA  cellBytes<>+0(SB)/8, $0x0000000000000000
DATA  cellBytes<>+8(SB)/8, $0x0101010101010101
DATA  cellBytes<>+16(SB)/8, $0x0202020202020202
DATA  cellBytes<>+24(SB)/8, $0x0303030303030303
GLOBL cellBytes<>(SB), RODATA|NOPTR, $32

// BYTES sets each word of y, whose low half is x.
#define BYTES(word, x, y) \
	MOVQ         $word, AX \
	VMOVQ        AX, x     \
	VPBROADCASTQ x, y

// RAISE raises to the size in Y2 the prefixes of those of 32 cells that the set in Y3 has.
#define RAISE(shuffle, sizes) \
	VPSHUFB  shuffle, Y3, Y4 \
	VPAND    Y6, Y4, Y4      \
	VPCMPEQB Y6, Y4, Y4      \
	VPAND    Y2, Y4, Y4      \
	VPMAXUB  Y4, sizes, sizes

// Y0 holds the prefixes of the cells from 0, and Y1 those from 24, which are the last 32.
TEXT ·findPrefixesAVX2(SB), NOSPLIT, $0-56
	MOVQ    sizes+0(FP), DI
	MOVQ    label_base+8(FP), SI
	MOVQ    label_len+16(FP), CX
	MOVQ    listedIn_base+32(FP), DX
	BYTES(0x8040201008040201, X6, Y6)
	BYTES(0x0101010101010101, X7, Y7)
	BYTES(0x0303030303030303, X9, Y9)
	VMOVDQU cellBytes<>(SB), Y8
	VPADDB  Y8, Y9, Y9
	VPXOR   Y0, Y0, Y0
	VPXOR   Y1, Y1, Y1
	VPXOR   Y2, Y2, Y2
	TESTQ   CX, CX
	JZ      done

next:
	MOVL         (SI), AX
	VPBROADCASTQ (DX)(AX*8), Y3
	VPADDUSB     Y7, Y2, Y2     // stops at wholeLabel
	RAISE(Y8, Y0)
	RAISE(Y9, Y1)
	ADDQ         $ENTRY_SIZE, SI
	DECQ         CX
	JNZ          next

done:
	VMOVDQU Y0, (DI)
	VMOVDQU Y1, (const_numCells-32)(DI)
	VZEROUPPER
	RET
