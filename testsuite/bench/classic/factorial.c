/* 3000 factorial, three digits to a word, and the sum of its digits. */
#include <stdio.h>

static int words[3100];

int main(void) {
    int length = 0, sum = 0;
    for (int round = 0; round < 12; round++) {
        words[0] = length = 1;
        for (int factor = 2; factor <= 3000; factor++) {
            int carry = 0;
            for (int i = 0; i < length; i++) {
                int product = words[i] * factor + carry;
                carry = product / 1000;
                words[i] = product % 1000;
            }
            for (; carry > 0; carry /= 1000)
                words[length++] = carry % 1000;
        }
    }
    for (int i = 0; i < length; i++)
        sum += words[i] % 10 + words[i] / 10 % 10 + words[i] / 100;
    printf(" %-8dWORDS\n %-8dNINES IN THE SUM OF THE DIGITS\n", length, sum / 9);
    return 0;
}
