#pragma once

#include "core/io/exchange/unique_names.h"
#include "core/lang/syntax.h"
#include "core/model/model.h"

// What every importer does alike.
namespace diceflow {

Problem noticeOn(const Element& element, std::string message, Severity severity = Severity::Notice);

/// Adds to the reasons why the element cannot run.
void markUnsupported(Element& element, const std::string& reason);

/// Cuts the stop time to the last whole step, for programs that take no shorter one.
void stopAtWholeStep(TimeSettings& time, Problems& problems);

/// The seed that stands for any number that another program takes for one.
Seed seedOfNumber(double number);

/// The tree as text, followed by the comments of the text that it came from.
std::string printWithComments(const Syntax& tree, std::string_view original);

/// Sliders are on constants, so a stock or flow with a plain number gets a constant to hold it.
void addSliders(Model& model, const std::unordered_map<Id, Constant>& ranges, UniqueNames& names);

} // namespace diceflow
