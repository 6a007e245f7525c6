/* Shell-sort random fractions, and average the upper quartile. */
#include <stdio.h>

#include "rnd.h"

enum { COUNT = 2000, ROUNDS = 1500 };
static double values[COUNT];

int main(void) {
    double sum = 0;
    int errors = 0;
    for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < COUNT; i++)
            values[i] = rnd();
        for (int gap = COUNT / 2; gap > 0; gap /= 2) {
            for (int j = 0; j < COUNT - gap; j++) {
                for (int i = j; i >= 0 && values[i] > values[i + gap]; i -= gap) {
                    double held = values[i];
                    values[i] = values[i + gap];
                    values[i + gap] = held;
                }
            }
        }
        for (int i = 1; i < COUNT; i++)
            errors += values[i - 1] > values[i];
        sum += values[1499];
    }
    printf(" %-5dPER CENT\n %-5dOUT OF ORDER\n", (int)(100 * sum / ROUNDS + .5), errors);
    return 0;
}
