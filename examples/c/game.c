/* Adds up the coins that have been picked up. It has a fault, which docs/source.md finds. */
#include <conio.h>

#define COINS 3

unsigned char worth[COINS] = {10, 20, 30};
unsigned char lives = 5;
unsigned score;

void pick_up(unsigned char coin)
{
    score += worth[coin];
}

void show_score(void)
{
    clrscr();
    cprintf("SCORE %u.", score);
}

void main(void)
{
    unsigned char coin;
    for (coin = 0; coin <= COINS; ++coin) {
        pick_up(coin);
    }
    show_score();
    cgetc();
}
