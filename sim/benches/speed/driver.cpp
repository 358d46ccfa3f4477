// The least that a bench can do: one key, then random messages with gaps and back-pressure.
// Usage: driver CYCLES VCD
#include <cstdint>
#include <cstdlib>

#include "Vrmauth_core.h"
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif

static uint64_t draw(int bits) {
    static uint64_t state = 1;
    state = state * 6364136223846793005ULL + 1442695040888963407ULL;
    return state >> (64 - bits);
}

int main(int, char** argv) {
    const uint64_t cycles = std::strtoull(argv[1], nullptr, 10);
    Vrmauth_core core;
#if VM_TRACE
    Verilated::traceEverOn(true);
    VerilatedVcdC trace;
    core.trace(&trace, 1);
    trace.open(argv[2]);
#endif
    uint64_t beats = 0, tags = 0;
    bool waiting = false;
    for (uint64_t cycle = 0; cycle < cycles; cycle++) {
        core.rst = cycle == 0;
        core.s_axis_key_tvalid = cycle > 0 && beats < TAG_BITS;
        core.s_axis_key_tdata = beats * (((1ULL << KEY_BITS) - 1) / TAG_BITS);
        core.s_axis_key_tlast = beats == TAG_BITS - 1;
        if (!waiting) {
            core.s_axis_source_tvalid = core.s_axis_pad_tvalid = draw(2) != 0;
            core.s_axis_source_tdata = draw(SOURCE_BITS);
            core.s_axis_pad_tdata = draw(TAG_BITS);
        }
        core.m_axis_tag_tready = draw(1);
        core.clk = 0;
        core.eval();
#if VM_TRACE
        trace.dump(2 * cycle);
#endif
        beats += core.s_axis_key_tvalid && core.s_axis_key_tready;
        tags += core.m_axis_tag_tvalid && core.m_axis_tag_tready;
        waiting = core.s_axis_source_tvalid && !core.s_axis_source_tready;
        core.clk = 1;
        core.eval();
#if VM_TRACE
        trace.dump(2 * cycle + 1);
#endif
    }
    return tags < cycles / 4;
}
