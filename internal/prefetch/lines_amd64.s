//go:build !purego

#include "textflag.h"

// The switch is read here, so that the callers in Go stay small enough to be inlined.
#define RETURN_IF_OFF \
	CMPB ·enabled(SB), $0; \
	JNE  2(PC);            \
	RET

// FETCH starts fetching the line at AX and moves on, but not past the last byte, at BX.
#define FETCH \
	PREFETCHT0 (AX);    \
	ADDQ       $64, AX; \
	CMPQ       AX, BX;  \
	CMOVQHI    BX, AX

// The lines go three at a time, so that the end of the loop is seldom mispredicted.
//
// func lines(p unsafe.Pointer, size uintptr)
TEXT ·lines(SB), NOSPLIT, $0-16
	RETURN_IF_OFF
	MOVQ p+0(FP), AX
	MOVQ size+8(FP), BX

	// No bytes count as one of the stack. To test for that would be a coin toss.
	SUBQ    $1, BX
	CMOVQCS SP, AX
	ADCQ    AX, BX

next:
	FETCH
	FETCH
	FETCH
	CMPQ       AX, BX
	JB         next
	PREFETCHT0 (AX)
	RET

// func line(p unsafe.Pointer)
TEXT ·line(SB), NOSPLIT, $0-8
	RETURN_IF_OFF
	MOVQ       p+0(FP), AX
	PREFETCHT0 (AX)
	RET

// func pointed(size uintptr, addresses unsafe.Pointer, stride uintptr, n int)
TEXT ·pointed(SB), NOSPLIT, $0-32
	RETURN_IF_OFF
	MOVQ size+0(FP), BX
	MOVQ addresses+8(FP), SI
	MOVQ stride+16(FP), DX
	MOVQ n+24(FP), CX

next:
	MOVQ       (SI), AX
	PREFETCHT0 (AX)
	PREFETCHT0 -1(AX)(BX*1)
	ADDQ       DX, SI
	DECQ       CX
	JNZ        next
	RET

// func picked(table unsafe.Pointer, size uintptr, positions unsafe.Pointer, stride uintptr, n int)
TEXT ·picked(SB), NOSPLIT, $0-40
	RETURN_IF_OFF
	MOVQ table+0(FP), DI
	MOVQ size+8(FP), BX
	MOVQ positions+16(FP), SI
	MOVQ stride+24(FP), DX
	MOVQ n+32(FP), CX
	LEAQ -1(DI)(BX*1), R8

next:
	MOVLQSX    (SI), AX
	IMULQ      BX, AX
	PREFETCHT0 (DI)(AX*1)
	PREFETCHT0 (R8)(AX*1)
	ADDQ       DX, SI
	DECQ       CX
	JNZ        next
	RET
