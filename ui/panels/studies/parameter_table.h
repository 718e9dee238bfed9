#pragma once

#include "ui/document/document.h"
#include "ui/panels/results/forms/bound_form.h"
#include "ui/panels/studies/grid_table.h"

namespace diceflow::ui {

/// The constants, and then the stocks, whose value is one plain number.
std::vector<std::string> offeredParameters(const Model& model);
/// The parameter's slider and value, which a study takes where the user gives nothing.
ParameterRange defaultRange(const Model& model, const std::string& name);

/// The parameters that a study may vary, to tick, with their bounds. A blank bound is the slider's.
class ParameterTable : public GridTable {
    Q_OBJECT
public:
    /// In the order of the table's columns, after the name.
    enum class Part { Min = 1, Max, Start, Increment };

    ParameterTable();

    void showParameters(const Model& model, const std::vector<ParameterRange>& chosen);
    void showParts(const std::vector<Part>& parts);

    /// Makes a table that edits the form's `parameters`, as its next row.
    template <class Settings>
    static ParameterTable* addTo(BoundForm<Settings>& form, const Document& document) {
        auto* table = new ParameterTable;
        form.layout->addRow(table);
        connect(table, &ParameterTable::edited, table,
                [&form](const std::vector<ParameterRange>& parameters) {
                    form.change([&](Settings& settings) { settings.parameters = parameters; });
                });
        form.onShow([table, &document](const Settings& settings) {
            table->showParameters(document.model(), settings.parameters);
        });
        return table;
    }

signals:
    void edited(const std::vector<diceflow::ParameterRange>& parameters);

private:
    void take(const QTableWidgetItem* cell);

    std::vector<ParameterRange> m_chosen;
};

} // namespace diceflow::ui
