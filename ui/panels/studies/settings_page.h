#pragma once

#include "ui/panels/results/frame/study_page.h"

namespace diceflow::ui {

/// A page of the Studies panel, whose form edits one part of the model's StudySettings.
template <class Settings> class SettingsPage : public StudyPage {
protected:
    SettingsPage(Document& document, Settings StudySettings::*part, QString introduction)
        : StudyPage(document, tr("Run"), std::move(introduction), 42),
          m_settings(form(), storeIn(part)), m_part(part) {}

    void showSettings(const Model& model) override { m_settings.show(model.studies.*m_part); }

    /// Every study also takes its level and its skip condition from the statistics.
    [[nodiscard]] bool hasSameSettings(const StudySettings& a,
                                       const StudySettings& b) const override {
        return a.*m_part == b.*m_part && a.statistics.skipWhen == b.statistics.skipWhen &&
               a.statistics.confidence.level == b.statistics.confidence.level;
    }

    BoundForm<Settings> m_settings;

private:
    Settings StudySettings::*m_part;
};

} // namespace diceflow::ui
