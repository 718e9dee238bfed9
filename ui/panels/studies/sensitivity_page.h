#pragma once

#include "ui/panels/studies/settings_page.h"

namespace diceflow::ui {

/// Which parameters matter: one at a time, or all together over their ranges.
class SensitivityPage : public SettingsPage<SensitivitySettings> {
public:
    explicit SensitivityPage(Document& document);

protected:
    void begin() override;
};

} // namespace diceflow::ui
