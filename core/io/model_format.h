#pragma once

#include "core/model/model.h"
#include "core/model/problem.h"

#include <span>

namespace diceflow {

/// StochSD and Insight Maker share a file format, but not the meaning of every function.
enum class Dialect { StochSd, InsightMaker };

struct ReadModel {
    Model model;
    Problems problems;              ///< Warnings and notices; errors are thrown as a Refusal.
    std::optional<Dialect> dialect; ///< The one that was used.
};

struct WrittenModel {
    std::string text;
    Problems problems; ///< What the format cannot hold.
};

struct ModelFormat {
    std::string_view title;
    std::vector<std::string_view> extensions; ///< Without the dot; the usual one first.
    /// What marks its files: the names of the outer XML element, or none for JSON.
    std::vector<std::string_view> xmlRoots;
    ReadModel (*read)(std::string_view text, std::optional<Dialect> dialect) = nullptr;
    WrittenModel (*write)(const Model& model) = nullptr; ///< Null if it is only read.
};

/// Every format, .dflow first.
std::span<const ModelFormat> modelFormats();
inline const ModelFormat& nativeFormat() {
    return modelFormats().front();
}

} // namespace diceflow
