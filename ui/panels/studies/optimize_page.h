#pragma once

#include "core/study/optimize/optimize.h"
#include "ui/panels/studies/settings_page.h"

namespace diceflow::ui {

/// The parameters that make a variable least or greatest.
class OptimizePage : public SettingsPage<OptimizeSettings> {
public:
    explicit OptimizePage(Document& document);

protected:
    void begin() override;

private:
    std::shared_ptr<const Optimum> m_optimum;
};

} // namespace diceflow::ui
