/* Prints what the generated code makes of each case in cases.inc. */
#include <stdio.h>
#include <string.h>

#include "link_1.h"

static const struct {
    uint8_t key[LINK_1_KEY_BYTES];
    uint8_t pad[LINK_1_TAG_BYTES];
    uint8_t source[LINK_1_SOURCE_BYTES];
    uint8_t claimed[LINK_1_TAG_BYTES];
} cases[] = {
#include "cases.inc"
};

int main(void)
{
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        uint8_t tag[LINK_1_TAG_BYTES];
        memcpy(tag, cases[i].pad, sizeof tag);
        printf("key %d ", link_1_key_valid(cases[i].key));
        printf("tagged %d ", link_1_tag(cases[i].key, tag, cases[i].source, tag));
        printf("authentic %d ",
            link_1_verify(cases[i].key, cases[i].pad, cases[i].source, cases[i].claimed));
        for (size_t j = 0; j < sizeof tag; j++)
            printf("%s0x%02x", j ? ", " : "", tag[j]);
        printf("\n");
    }
    return 0;
}
