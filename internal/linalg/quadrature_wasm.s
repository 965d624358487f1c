//go:build go1.27 && !purego

#include "go_asm.h"
#include "textflag.h"
#include "macros_wasm.h"

#define TIMES(v, by) Get v; Get by; F64x2Mul; Set v
#define TALLY(sum) Get sum; Get V12; F64x2Add; Set sum
#define TOTAL(sum, offset) AT(R1); LANES(sum); PUT1(offset)

// The lanes are the two sides. V14 masks a side that has ended, whose numbers may go on to overflow.
TEXT ·quadrature(SB), NOSPLIT, $0-16
	ARG(s+0(FP), R0); ARG(sums+8(FP), R1)
	TWO(R0, Quadrature_Odds); Set V5; TWO(R0, Quadrature_Ratio); Set V6; TWO(R0, Quadrature_Normal); Set V7; TWO(R0, Quadrature_Factor); Set V8
	ONE(R0, Quadrature_Bend); F64x2Splat; Set V9; ONE(R0, Quadrature_Tail); F64x2Splat; Set V10
	AT(R0); I64Load $Quadrature_Most; Set R2; AT(R0); I64Load8U $Quadrature_OfP; Set R3
	F64Const $1.0; F64x2Splat; Set V11
	ZERO(V0); ZERO(V1); ZERO(V2); ZERO(V3); ZERO(V4)
	Get V0; Get V0; F64x2Eq; Set V14
	WHILE(R2, 1)
		Get V11; Get V11; Get V5; F64x2Add; F64x2Div; Tee V13
		Get V7; F64x2Mul; Tee V12
		Get V10; F64x2Gt; Get V14; V128And; Tee V14; V128AnyTrue; I32Eqz; BrIf $1
		Get R3; I64Eqz; If; TIMES(V13, V5); End
		Get V12; Get V14; V128And; Set V12; Get V13; Get V14; V128And; Set V13
		TALLY(V0); TIMES(V12, V13); TALLY(V1); TIMES(V12, V13); TALLY(V2); TIMES(V12, V13); TALLY(V3); TIMES(V12, V13); TALLY(V4)
		TIMES(V5, V6); TIMES(V7, V8); TIMES(V8, V9)
	NEXT(R2, 1)
	TOTAL(V0, 0); TOTAL(V1, 8); TOTAL(V2, 16); TOTAL(V3, 24); TOTAL(V4, 32)
	RET
