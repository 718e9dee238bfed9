#pragma once

#include "core/study/compare/compare.h"
#include "ui/panels/studies/settings_page.h"

namespace diceflow::ui {

class GridTable;

/// The model as it stands against scenarios, and against other model files.
class ComparePage : public SettingsPage<CompareSettings> {
public:
    explicit ComparePage(Document& document);

protected:
    void begin() override;
    [[nodiscard]] bool hasSameSettings(const StudySettings& a,
                                       const StudySettings& b) const override;

private:
    void addScenario();
    void addModelFile();
    void noteOtherModels();
    void removeRow();
    void storeCell(int row, int column);
    void showRows();

    GridTable* m_rows;
    /// Not saved, since a model never refers to another file.
    std::vector<Contender> m_otherModels;
    int m_otherModelEdits = 0;
    int m_comparedEdits = 0; ///< How many of those the results have seen.
};

} // namespace diceflow::ui
