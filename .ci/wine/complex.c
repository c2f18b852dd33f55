/* What numpy needs of the C runtime and Wine 8 lacks. On Windows a long double is a double. */
typedef struct { double re, im; } wide;
typedef struct { float re, im; } narrow;

double real_part(wide z) { return z.re; }
double imag_part(wide z) { return z.im; }
float real_part_narrow(narrow z) { return z.re; }
float imag_part_narrow(narrow z) { return z.im; }
