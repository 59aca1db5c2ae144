/* Builds W = T^(-1/2) for a first-order autoregression, stores it, loads it again, and checks that W T W x = x. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "hpcmarkov.h"

enum { N = 10000 };

static void check(int status)
{
    if (status != HPCMARKOV_OK) {
        fprintf(stderr, "%s\n", hpcmarkov_last_error());
        exit(status);
    }
}

int main(void)
{
    static double column[N], x[N], y[N];
    for (int k = 0; k < N; k++) {
        column[k] = pow(0.9, k);
        x[k] = sin(k);
    }

    const char *description;
    check(hpcmarkov_description(&description));
    puts(description);

    hpcmarkov_matrix *t;
    hpcmarkov_operator *built, *whiten;
    check(hpcmarkov_matrix_create(column, N, &t));
    check(hpcmarkov_build_power(t, -0.5, 0, 0, &built));
    check(hpcmarkov_operator_save(built, "whiten.npz"));
    check(hpcmarkov_operator_load("whiten.npz", &whiten));

    check(hpcmarkov_apply(whiten, x, y, 1, 0));
    check(hpcmarkov_multiply(t, y, y, 1, 0));
    check(hpcmarkov_apply(whiten, y, y, 1, 0));
    double difference = 0, log_determinant;
    for (int k = 0; k < N; k++)
        difference = fmax(difference, fabs(y[k] - x[k]));
    check(hpcmarkov_log_determinant(t, 0, &log_determinant, NULL));
    printf("difference: %.1e\nlog determinant: %.15g\n", difference, log_determinant);

    check(hpcmarkov_operator_destroy(whiten));
    check(hpcmarkov_operator_destroy(built));
    check(hpcmarkov_matrix_destroy(t));
    return 0;
}
