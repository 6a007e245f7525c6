/* Life on a wrapped board, from five cells. */
#include <stdio.h>
#include <string.h>

static int board[42][62], next[42][62];

int main(void) {
    int alive = 0, checksum = 0;
    board[19][30] = board[19][31] = board[20][29] = board[20][30] = board[21][30] = 1;
    for (int generation = 0; generation < 40000; generation++) {
        for (int i = 1; i <= 40; i++) {
            board[i][0] = board[i][60];
            board[i][61] = board[i][1];
        }
        for (int j = 0; j < 62; j++) {
            board[0][j] = board[40][j];
            board[41][j] = board[1][j];
        }
        alive = 0;
        for (int i = 1; i <= 40; i++) {
            for (int j = 1; j <= 60; j++) {
                int around = board[i - 1][j - 1] + board[i - 1][j] + board[i - 1][j + 1]
                    + board[i][j - 1] + board[i][j + 1]
                    + board[i + 1][j - 1] + board[i + 1][j] + board[i + 1][j + 1];
                next[i][j] = around == 3 || (around == 2 && board[i][j]);
                alive += next[i][j];
            }
        }
        memcpy(board, next, sizeof board);
        checksum = (checksum + alive) % 997;
    }
    printf(" %-5dALIVE\n %-5dCHECKSUM\n", alive, checksum);
    return 0;
}
