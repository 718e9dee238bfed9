#pragma once

#include "ui/panels/studies/settings_page.h"

namespace diceflow::ui {

/// The results over a range of one or two constants.
class SweepPage : public SettingsPage<CompareSettings> {
public:
    explicit SweepPage(Document& document);

protected:
    void begin() override;
    [[nodiscard]] bool hasSameSettings(const StudySettings& a,
                                       const StudySettings& b) const override;

private:
    void addAxisRows(std::size_t axis);
};

} // namespace diceflow::ui
