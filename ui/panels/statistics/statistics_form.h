#pragma once

#include "core/model/study_settings.h"
#include "ui/panels/results/forms/bound_form.h"

// The rows of the Statistics panel, by what they are about.
namespace diceflow::ui {

void addQuestionRows(BoundForm<StatisticsSettings>& form);
void addIntervalRows(BoundForm<StatisticsSettings>& form);
void addSkipRow(BoundForm<StatisticsSettings>& form);
void addSamplingRows(BoundForm<StatisticsSettings>& form);
void addHistogramRows(BoundForm<StatisticsSettings>& form);

} // namespace diceflow::ui
