/* HP's RND, as RND(-1) leaves it. */
static unsigned rnd_state = 244355009;

static inline double rnd(void) {
    rnd_state = (48828125u * rnd_state + 244355009u) & 0x3fffffff;
    return rnd_state / 1073741824.0;
}
