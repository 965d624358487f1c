// Shorthand for the WebAssembly stack machine. Addresses and counts live in R registers.

#define ARG(name, r) I64Load name; Set r
#define BYTES(r) Get r; I64Const $3; I64Shl; Set r
#define COPY(from, to) Get from; Set to
#define ADD(r, n) Get r; I64Const $n; I64Add; Set r
#define SUM(a, b, to) Get a; Get b; I64Add; Set to
#define AT(r) Get r; I32WrapI64
#define ONE(r, offset) AT(r); F64Load $offset
#define TWO(r, offset) AT(r); V128Load $offset
#define ZERO(v) F64Const $0.0; F64x2Splat; Set v
#define LANES(v) Get v; F64x2ExtractLane $0, $0; Get v; F64x2ExtractLane $0, $1; F64Add

// A vector store's offset, like a lane number, must be the second operand: as the first it is silently ignored.
#define PUT1(offset) F64Store $offset
#define PUT2(offset) V128Store $0, $offset

// WHILE(r, n) ... NEXT(r, n) repeats while r >= n, taking n from r each time.
// These are real loops: Go's own jumps go through a dispatch table.
#define WHILE(r, n) Get r; I64Const $n; I64GeS; If; Loop
#define NEXT(r, n) Get r; I64Const $n; I64Sub; Tee r; I64Const $n; I64GeS; BrIf $0; End; End

// DOT leaves in F16 the product of n entries at x and y. It consumes x, y and n.
#define DOT(x, y, n) \
	ZERO(V0); ZERO(V1); \
	WHILE(n, 4); \
		Get V0; TWO(x, 0); TWO(y, 0); F64x2Mul; F64x2Add; Set V0; \
		Get V1; TWO(x, 16); TWO(y, 16); F64x2Mul; F64x2Add; Set V1; \
		ADD(x, 32); ADD(y, 32); \
	NEXT(n, 4); \
	Get V0; Get V1; F64x2Add; Set V0; LANES(V0); Set F16; \
	WHILE(n, 1); \
		Get F16; ONE(x, 0); ONE(y, 0); F64Mul; F64Add; Set F16; \
		ADD(x, 8); ADD(y, 8); \
	NEXT(n, 1)

// AXPY adds F16 times n entries at x to those at y. It consumes x, y and n.
#define AXPY2(x, y, offset) AT(y); TWO(y, offset); Get V0; TWO(x, offset); F64x2Mul; F64x2Add; PUT2(offset)
#define AXPY(x, y, n) \
	Get F16; F64x2Splat; Set V0; \
	WHILE(n, 8); \
		AXPY2(x, y, 0); AXPY2(x, y, 16); AXPY2(x, y, 32); AXPY2(x, y, 48); \
		ADD(x, 64); ADD(y, 64); \
	NEXT(n, 8); \
	WHILE(n, 1); \
		AT(y); ONE(y, 0); Get F16; ONE(x, 0); F64Mul; F64Add; PUT1(0); \
		ADD(x, 8); ADD(y, 8); \
	NEXT(n, 1)
