#include "ui/inspector/form/form.h"

#include "core/io/text.h"
#include "ui/document/document.h"
#include "ui/equations/editor/text_box.h"
#include "ui/inspector/form/line_field.h"
#include "ui/panels/problems/review.h"
#include "ui/theme/widgets/buttons.h"
#include "ui/theme/widgets/labels.h"

#include <QCheckBox>
#include <QComboBox>
#include <QPointer>

namespace diceflow::ui {
namespace {

QString changeTitle(const QString& label) {
    return "Change " + label.toLower();
}

void nameField(QWidget& field, const QString& label) {
    field.setObjectName(label);
    field.setAccessibleName(label);
}

} // namespace

Form::Form(Document& document, Review& review)
    : m_document(document), m_review(review), m_column(new QVBoxLayout(this)) {
    m_column->setContentsMargins(12, 10, 12, 10);
    m_column->setSpacing(6);
    connect(&document, &Document::changed, this, &Form::refresh);
    connect(&document, &Document::selectionChanged, this, &Form::refresh);
    connect(&review, &Review::updated, this, &Form::refresh);
}

Form::Form(Form* outer)
    : QWidget(outer), m_document(outer->m_document), m_review(outer->m_review),
      m_column(new QVBoxLayout(this)) {
    m_column->setContentsMargins({});
    m_column->setSpacing(6);
}

const Model& Form::model() const {
    return m_document.model();
}

void Form::edit(const QString& title, const std::function<void(Model&)>& change,
                const QString& mergeKey) {
    if (!m_retired) {
        m_document.edit(title, change, mergeKey);
    }
}

void Form::follow(const std::function<void(const Model&)>& refresh) {
    m_followers.push_back(refresh);
    refresh(model());
}

void Form::refresh() {
    for (const auto& follower : m_followers) {
        if (!m_retired) {
            follower(model());
        }
    }
}

// It cannot be deleted yet: one of its own fields may have made the change.
void Form::retire() {
    m_retired = true;
    for (Form* inner : findChildren<Form*>()) {
        inner->m_retired = true;
    }
    if (QWidget* focused = window()->focusWidget(); focused && isAncestorOf(focused)) {
        parentWidget()->setFocus(); // Or Qt would hand the keyboard to whatever comes next.
    }
    hide();
    deleteLater();
}

void Form::addPart(const std::function<QString(const Model&)>& shape,
                   const std::function<void(Form&)>& build) {
    struct Built {
        QString shape;
        Form* form = nullptr;
    };
    auto* slot = new QVBoxLayout;
    add(slot);
    follow([this, shape, build, slot, built = std::make_shared<Built>()](const Model& now) {
        const QString wanted = shape(now);
        if (built->form && wanted == built->shape) {
            return built->form->refresh();
        }
        Form* old = built->form;
        *built = {wanted, new Form(this)};
        if (old) {
            old->retire();
        }
        build(*built->form);
        slot->addWidget(built->form);
        built->form->setVisible(built->form->m_column->count() > 0);
    });
}

void Form::add(QWidget* widget, int stretch) {
    m_column->addWidget(widget, stretch);
}

void Form::add(QLayout* layout) {
    m_column->addLayout(layout);
}

void Form::addRow(const QString& label, QWidget* field) {
    auto* caption = new QLabel(label);
    caption->setTextFormat(Qt::PlainText);
    caption->setFixedWidth(fontMetrics().averageCharWidth() * 13);
    nameField(*field, label);
    QHBoxLayout* row = rowOf({caption});
    row->addWidget(field, 1);
    add(row);
}

void Form::addHeading(const QString& title, QWidget* button) {
    m_column->addSpacing(6);
    QHBoxLayout* row = rowOf({headingLabel(title), nullptr});
    if (button) {
        row->addWidget(button);
    }
    add(row);
}

void Form::addCaption(const QString& text) {
    add(new ToneLabel(text));
}

void Form::addProblems(const std::function<bool(const Problem&)>& concerns) {
    auto* label = new ToneLabel;
    add(label);
    follow([this, label, concerns](const Model&) {
        QStringList lines;
        Severity gravest = Severity::Notice;
        for (const Advice& advice : m_review.advice()) {
            if (lines.size() < 3 && concerns(advice.problem)) {
                lines << toQt(advice.problem.message);
                gravest = std::min(gravest, advice.problem.severity);
            }
        }
        label->say(lines.join('\n'), toneOf(gravest));
    });
}

LineField* Form::addText(const QString& label, const Binding<std::string>& value) {
    auto* field = new LineField([this, label, value](const QString& text) {
        edit(changeTitle(label), [&](Model& model) { value.set(model, text.toStdString()); });
    });
    auto* fault = new ToneLabel;
    addRow(label, field);
    add(fault);
    connect(field, &LineField::faultChanged, fault,
            [fault](const QString& text) { fault->say(text, Tone::Error); });
    follow([field, value](const Model& model) { field->showText(toQt(value.get(model))); });
    return field;
}

LineField* Form::addNumber(const QString& label, const Binding<double>& value) {
    return addText(
        label, {[value](const Model& model) { return fieldText(value.get(model)).toStdString(); },
                [value](Model& model, const std::string& text) {
                    value.set(model, typedNumber(toQt(text)));
                }});
}

LineField* Form::addOptionalNumber(const QString& label,
                                   const Binding<std::optional<double>>& value) {
    return addText(label, {[value](const Model& model) {
                               const std::optional<double> number = value.get(model);
                               return number ? fieldText(*number).toStdString() : std::string();
                           },
                           [value](Model& model, const std::string& text) {
                               value.set(model, text.empty() ? std::optional<double>()
                                                             : typedNumber(toQt(text)));
                           }});
}

void Form::bind(TextBox& box, const QString& label, const Binding<std::string>& value) {
    static int boxes = 0;
    nameField(box, label);
    connect(&box, &TextBox::edited, this,
            [this, label, value, key = QString("typing %1").arg(++boxes)](const QString& text) {
                edit(
                    changeTitle(label), [&](Model& model) { value.set(model, text.toStdString()); },
                    key);
            });
    connect(&box, &TextBox::left, &m_document, &Document::endMerge);
    follow([&box, value](const Model& model) { box.showText(toQt(value.get(model))); });
}

TextBox* Form::addLongText(const QString& label, const Binding<std::string>& value, int lines) {
    auto* box = new TextBox(lines, lines + 8);
    box->setPlaceholderText(label);
    add(box);
    bind(*box, label, value);
    return box;
}

QCheckBox* Form::addCheck(const QString& label, const Binding<bool>& value) {
    auto* box = new QCheckBox(withoutMnemonic(label));
    nameField(*box, label);
    add(box);
    connect(box, &QCheckBox::clicked, this, [this, label, value](bool checked) {
        edit(changeTitle(label), [&](Model& model) { value.set(model, checked); });
        refresh(); // In case the model did not take the tick.
    });
    follow([box, value](const Model& model) { box->setChecked(value.get(model)); });
    return box;
}

QComboBox* Form::addChoice(const QString& label, const QStringList& choices,
                           const Binding<int>& value) {
    auto* box = new QComboBox;
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->setMaxVisibleItems(20);
    box->addItems(choices);
    addRow(label, box);
    connect(box, &QComboBox::activated, this, [this, label, value](int index) {
        edit(changeTitle(label), [&](Model& model) { value.set(model, index); });
        refresh(); // In case the model did not take the choice.
    });
    follow([box, value](const Model& model) { box->setCurrentIndex(value.get(model)); });
    return box;
}

void markField(QWidget* widget, Field field, int part) {
    widget->setProperty("field", static_cast<int>(field));
    widget->setProperty("part", part);
}

QWidget* findField(const QWidget& form, Field field, int part) {
    QWidget* found = nullptr;
    for (QWidget* widget : form.findChildren<QWidget*>()) {
        if (widget->property("field") == static_cast<int>(field) && widget->isVisibleTo(&form) &&
            (!found || widget->property("part") == part)) {
            found = widget;
        }
    }
    return found;
}

} // namespace diceflow::ui
