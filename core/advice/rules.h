#pragma once

#include "core/advice/advice.h"
#include "core/advice/inputs.h"
#include "core/advice/trial_run.h"

// Each rule adds what it has to say about a model.
namespace diceflow::advice {

struct Subject {
    const Model& model;
    const ModelNames& names;
    Inputs& inputs;
    std::vector<Advice>& found;

    /// `rule` and the element's name make up the key that dismisses it.
    Advice& hint(std::string_view rule, const Element& element, std::string message) const;
};

void unusedLinks(const Subject& subject);
void misreadEquations(const Subject& subject);
void stepNoise(const Subject& subject);

void fractionalStarts(const Subject& subject, const TrialRun& trial);
void smallCounts(const Subject& subject, const TrialRun& trial);
void longStep(const Subject& subject, const TrialRun& trial);

} // namespace diceflow::advice
