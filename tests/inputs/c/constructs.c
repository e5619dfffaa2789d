/* Constructs that the random programs lack. Each `long` function is run by the interpreter and by gcc. */
#include <assert.h>
#include <math.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

struct inner { char c; short s[2]; };
struct outer { int a; struct { long x, y; }; struct inner in[2]; const char *name; };
struct tail { int n; long cells[]; };
struct link { const struct link *next; int value; };
static const struct link RING[2] = {{&RING[1], 5}, {RING, 7}};
static struct outer shared = {1, {2, 3}, {{4, {5, 6}}, [1].s[1] = 9}, "name"};
int matrix[2][3] = {[1] = {4, 5}, [0][2] = 3}, *corner = &matrix[1][1];

long elided_braces(void) { struct outer o = {1, 2, 3, 4, 5, 6, 7, 8}; return o.y * 1000 + o.in[0].s[1] * 100 + o.in[1].s[0] * 10 + o.in[1].s[1] + !o.name; }
long designators(void) { struct outer o = {.in[0].s[1] = 4, 5, {6}, .a = 2, {7}}; return o.in[1].c * 1000 + o.in[1].s[0] * 100 + o.x * 10 + o.a; }
long anonymous_members(void) { struct outer o = {.y = 3, .x = 4}, *p = &o; p->x += 2; return p->x * 10 + o.y; }
long globals(void) { ++*corner; return shared.y + shared.in[1].s[1] * 10 + shared.name[3] * 100 + matrix[1][1] * 100000 + matrix[0][2]; }
long cyclic_constant(void) { return RING[0].next->next->next->value; }
long escapes(void) { const char s[] = "\a\\\"\0017\x80?\t" "é"; long h = sizeof s; for (size_t i = 0; i < sizeof s; i++) h = h * 7 + s[i]; return h + '\377'; }
long wide_strings(void) { const wchar_t *w = L"a\x1234" L"5\u00e9\U0001F600"; return w[1] + w[2] * 3L + w[3] * 5L + w[4] * 7L + w[5]; }
long exact_string(void) { char s[3] = "abc", t[2][4] = {"x", {"yz"}}; return s[2] + t[1][1] * 1000 + t[0][3]; }
long sizes(void) { int n = 0; return offsetof(struct outer, in[1].s) * 100 + sizeof n++ + _Alignof(long) + n + sizeof __func__; }
long statement_expression(void) { int i = 3; assert(i); return ({ __typeof__(i++) j = i * 2; if (j > 5) j++; j; }) + 100; }
long literals(void) { int *p = (int[]){1, 2, 3}; struct inner *q = &(struct inner){.s = {[1] = 4}}; p[1] += q->s[1]; return p[1] + (int){5}; }
static int last(int n, int a[n], int m[][3]) { a++; return a[n - 2] + m[1][2] + (int)sizeof a; }
long array_parameters(void) { int a[3] = {1, 2, 3}, m[2][3] = {{0}, {4, 5, 6}}; return last(3, a, m) + 1[a]; }
static int old_style(c, f) char c; float f; { return c + (int)f; }
long k_and_r(void) { return old_style(300, 2.5); }
long flexible_member(void) { struct tail *t = malloc(sizeof *t + 3 * sizeof(long)); t->n = 2; t->cells[t->n] = 8; long r = t->cells[2]; free(t); return r; }
long first_member(void) { struct outer o = {6}; int *p = (int *)&o; return ((struct outer *)p)->a + *p; }
long nested_cases(void) { int r = 0; for (int i = 0; i < 5; i++) switch (i) { case 0: if (r) { case 2: r += 10; continue; } __attribute__((fallthrough)); default: r++; case 4: r *= 2; } return r; }
long into_the_other_branch(void) { long r = 0; for (int i = 0; i < 4; i++) { if (i & 1) { if (i & 2) goto there; r = r * 10 + 1; } else { r = r * 10 + 2; there: r = r * 10 + 3; } r++; } return r; }
long odd_headers(void) { int i = 0, n = 0; for (;; n++) if (n > 2) break; for (i = 1;;) break; for (; ({ int k = ';'; i < k / 10; });) i++; return i * 10 + n; }
long do_continue(void) { int i = 0, s = 0; do { if (i & 1) continue; s += i; } while (++i < 7); do { if (s) break; s = 0; } while (0); return s; }
long aliased_stores(void) { int a[3] = {1, 2, 0}; a[a[2]] = a[1]; int r = a[a[2]]++; struct link l[2] = {{l + 1, 1}, {l, 2}}, *p = l; *p = *p->next; return r * 100 + a[0] * 10 + p->next->value; }
long walking_struct(void) { struct link l = RING[0]; l = *l.next; const struct link *p = &l; p = p->next; return l.value * 10 + p->value; }
static struct inner made(int k) { struct inner i = {k, {k + 1, k + 2}}; return i; }
long struct_values(void) { struct inner a = made(1), b; b = a = a.c ? made(4) : a; return made(2).s[1] * 100 + b.s[0] * 10 + (0, a).c; }
static int counter(void) { static int n = 5; { static int n; n += 2; } return n++; }
long static_locals(void) { counter(); return counter(); }
static int depth(int n, int *above) { int here = n; return n ? depth(n - 1, &here) * 10 : *above; }
long recursive_frames(void) { int top = 9; return depth(3, &top); }
long floats(void) { float f = 16777217; double d = f / 3; unsigned long u = -1; _Bool b = 0.1; f += 0.5; return (long)(d * 8) + (long)((float)u / 1e15) + b + (int)-2.7 + (long)f + isnan(d - INFINITY * 0) * 1 + (long)(sqrtf(2) * 1000) + (long)fabs(-d); }
long mixed_assignments(void) { unsigned char c = 200; _Bool b = 1; int i = -7; c += 100; b--; b--; i /= 2u; c >>= 1L; i *= 0.5; return c + b + (long)i; }
long bytes(void) { long a[4] = {1, 2, 3, 4}; struct inner i; memmove(a + 1, a, 3 * sizeof *a); memmove(a, a + 2, 2 * sizeof *a); memset(&i, 0xfe, sizeof i); return a[0] * 1000 + a[1] * 100 + i.s[1] + labs(i.c); }
