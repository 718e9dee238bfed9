#pragma once

#include "app/common/model_options.h"
#include "core/study/replicate/replicate.h"

// What replicate, merge and report share.
namespace diceflow::app {

Option probabilityOption();
Option savedOption();
/// The options that decide which runs are made.
OptionGroup replicationOptions(const std::string& defaultVariables, const Options& more = {});
/// The options that decide how the runs are summed up.
OptionGroup statisticsOptions();
/// How the end values are printed, written and drawn.
OptionGroup endValueOutputs(const Options& more = {});

/// All that the model has saved; or, as the command line's defaults, only its runs and skip
/// condition.
StatisticsSettings startingSettings(const Model& model, bool allSaved);
/// Changes the settings as the options of the first two groups ask.
void readStatisticsSettings(const Call& call, StatisticsSettings& settings);

ExitStatus printEndValues(const Call& call, const Replications& replications, const QString& name);
/// Writes, draws and prints as the options of endValueOutputs ask.
ExitStatus deliverEndValues(const Call& call, const Replications& replications, const Model& model,
                            const QString& name);

} // namespace diceflow::app
