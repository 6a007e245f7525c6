/* Play craps all night, and see how often the shooter wins. */
#include <stdio.h>

#include "rnd.h"

static int roll(void) {
    int first = (int)(6 * rnd()) + 1;
    return first + (int)(6 * rnd()) + 1;
}

int main(void) {
    int games = 5000000, wins = 0, long_games = 0;
    for (int game = 0; game < games; game++) {
        int point = roll(), rolls = 1, next;
        if (point == 7 || point == 11) {
            wins++;
        } else if (point >= 4 && point != 12) {
            do {
                next = roll();
                rolls++;
            } while (next != 7 && next != point);
            wins += next == point;
        }
        long_games += rolls > 10;
    }
    printf(" %-5dPER CENT WON\n", (int)(100.0 * wins / games));
    printf(" %-5dPER CENT TOOK OVER TEN ROLLS\n", (int)(100.0 * long_games / games));
    return 0;
}
