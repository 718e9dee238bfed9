#include "core/io/model_format.h"

#include "core/io/dflow/dflow.h"
#include "core/io/ssd/ssd.h"
#include "core/io/xmile/xmile.h"

namespace diceflow {

std::span<const ModelFormat> modelFormats() {
    static const std::vector<ModelFormat> formats{
        {"Diceflow",
         {"dflow"},
         {},
         [](std::string_view text, std::optional<Dialect>) { return readDflow(text); },
         [](const Model& model) {
             return WrittenModel{writeDflow(model), {}};
         }},
        {"StochSD", {"ssd"}, {"InsightMakerModel", "mxGraphModel"}, readSsd, writeSsd},
        {"Insight Maker", {"InsightMaker"}, {}, readSsd},
        {"XMILE",
         {"xmile", "stmx", "itmx"},
         {"xmile"},
         [](std::string_view text, std::optional<Dialect>) { return readXmile(text); },
         writeXmile},
    };
    return formats;
}

} // namespace diceflow
