#pragma once

#include "core/engine/simulator.h"

#include <future>

namespace diceflow::fuzz {

/// Runs a few replications of a model that compiles, for a moment at most.
inline void runBriefly(const Model& model) {
    const std::optional<Program> program = compile(model, {}).program;
    if (!program) {
        return;
    }
    std::atomic<bool> cancel = false;
    const std::array<std::int64_t, 2> rows{0, program->grid.lastRow()};
    auto running = std::async(std::launch::async, [&] {
        Simulator(*program).run({.runs = 9, .recordedRows = rows, .cancel = &cancel});
    });
    running.wait_for(std::chrono::milliseconds(3));
    cancel = true;
    running.get();
}

} // namespace diceflow::fuzz
