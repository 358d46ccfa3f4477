/* Runs the frame C on lines of the form "VERB NUMBER COUNT HEX", where HEX has COUNT bytes. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "link.h"

static uint8_t key[LINK_KEY_BYTES];
static link_state sender, receiver;
static struct store {
    uint64_t number;
    uint8_t pad[LINK_TAG_BYTES];
    bool has_pad;
} store;

#ifdef PADS
static bool look_up(void *context, uint64_t number, uint8_t pad[LINK_TAG_BYTES])
{
    const struct store *one = context;
    memcpy(pad, one->pad, sizeof one->pad);
    return one->has_pad && number == one->number;
}
#define link_init(state, key) link_init(state, key, look_up, &store)
#endif

static void print(const uint8_t *bytes, size_t count)
{
    while (count--)
        printf("%02x", *bytes++);
    printf("\n");
}

int main(void)
{
    static const char *const verdicts[] = {[LINK_AUTHENTIC] = "authentic", [LINK_FORGED] = "forged",
        [LINK_REPLAYED] = "replayed", [LINK_MALFORMED] = "malformed", "unsealed"};
    char verb[8];
    uint64_t number;
    size_t count;
    while (scanf("%7s %" SCNu64 " %zu", verb, &number, &count) == 3) {
        bool seals = !strcmp(verb, "seal");
        uint8_t *bytes = malloc(seals && number > count ? number : count);
        for (size_t i = 0; i < count; i++)
            if (scanf("%2hhx", &bytes[i]) != 1)
                return 1;
        if (seals) { /* In place, with NUMBER as the capacity. */
            print(bytes, link_seal(&sender, bytes, count, bytes, number));
        } else if (!strcmp(verb, "open")) {
            link_message message = {7, key, 1};
            printf("%s ", verdicts[link_open(&receiver, bytes, count, &message)]);
            printf("%" PRIu64 " ", message.number);
            print(message.payload, message.length);
        } else if (!strcmp(verb, "key")) {
            link_init(&sender, memcpy(key, bytes, count));
            link_init(&receiver, key);
        } else if (!strcmp(verb, "skip")) {
            link_skip_to(&sender, number);
            link_skip_to(&receiver, number);
        } else { /* The store's only pad, or none. */
            store.number = number;
            store.has_pad = count > 0;
            memcpy(store.pad, bytes, count);
        }
        free(bytes);
    }
    return 0;
}
