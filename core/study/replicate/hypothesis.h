#pragma once

#include "core/stats/summary.h"

namespace diceflow {

/// Reads `Size > 50`, `Size != 50` or `P(Size < 10) < 0.75`. Throws a Refusal that shows these
/// forms.
Hypothesis parseHypothesis(std::string_view text);
std::string hypothesisText(const Hypothesis& hypothesis);

struct TestOutcome {
    double pValue = noValue;
    std::string method;
    std::string sentence; ///< The finding in plain words, at the confidence level.
};

TestOutcome testHypothesis(const Hypothesis& hypothesis, const Summary& summary, double level);

} // namespace diceflow
