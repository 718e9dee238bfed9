#include "core/study/fit/fit.h"
#include "tests/bench/measure.h"
#include "tests/bench/sections.h"

#include <cmath>
#include <cstdio>

namespace diceflow::bench {

void benchFits() {
    std::printf("Studies\n");
    Model decay = benchModel("A1");
    ObservedSeries observed{"Atoms", {}, {}};
    for (int time = 2; time <= 50; time += 2) {
        observed.times.push_back(time);
        observed.values.push_back(std::round(40 * std::exp(-0.12 * time)));
    }
    decay.studies.fit = {
        .parameters = {{"a"}, {"Atoms"}}, .observed = {observed}, .bootstrap = 1000};
    printFigure("1,000 bootstrap fits of a decay with two unknowns, two threads",
                bestSeconds([&] { fit(decay, Seed{1}, {.threads = 2}); }), "s", Goal::AtMost, 2);
}

} // namespace diceflow::bench
