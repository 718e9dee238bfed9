#pragma once

#include "core/model/problem.h"

#include <algorithm>
#include <cmath>

namespace diceflow::test {

/// The message with which the work is refused; empty if it is not.
template <class Work> std::string refusalText(const Work& work) {
    try {
        work();
    } catch (const Refusal& refusal) {
        return refusal.what();
    }
    return {};
}

inline bool mentions(const Problems& problems, std::string_view text) {
    return std::ranges::any_of(problems, [text](const Problem& problem) {
        return describe(problem).find(text) != std::string::npos;
    });
}

/// The standard error of the share of that many trials that succeed.
inline double shareError(double probability, double trials) {
    return std::sqrt(probability * (1 - probability) / trials);
}

} // namespace diceflow::test

#define VERIFY_WITHIN(actual, expected, tolerance)                                                 \
    do {                                                                                           \
        const double actualValue = (actual);                                                       \
        const double expectedValue = (expected);                                                   \
        const double allowedGap = (tolerance);                                                     \
        QVERIFY2(std::abs(actualValue - expectedValue) <= allowedGap,                              \
                 qPrintable(QString::asprintf("%s is %.12g, not %.12g within %g", #actual,         \
                                              actualValue, expectedValue, allowedGap)));           \
    } while (false)

#define VERIFY_REFUSED(work, text)                                                                 \
    do {                                                                                           \
        const std::string refusalMessage = ::diceflow::test::refusalText([&] { work; });           \
        QVERIFY2(refusalMessage.find(text) != std::string::npos, refusalMessage.c_str());          \
    } while (false)
