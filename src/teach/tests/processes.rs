use insta::assert_snapshot;

use super::{Run, WIDTH, sample, text};
use crate::machine::{Group, Rule, RuleSet};
use crate::teach::form::relatives;
use crate::teach::quiz::Topic;
use crate::teach::{Fallout, Quiz};

fn naming_rules() -> impl Iterator<Item = Rule> {
    (Group::Process.rules() | Group::System.rules())
        .without(Rule::Seq.into())
        .iter()
}

#[test]
fn each_rule_has_a_sentence_of_its_own_and_relatives() {
    let mut told = String::new();
    for rule in naming_rules() {
        let run = Run::of(rule.example());
        let sentence = run.sentence(run.first(rule)).to_string();
        assert!(
            sentence.contains("<0.") && !relatives(rule).is_empty(),
            "{rule}: {sentence}"
        );
        told += &format!("{rule:14}{sentence}\n");
    }
    assert_snapshot!("sentences", told);
}

#[test]
fn an_explanation_has_the_parts_that_changed_and_the_derivation() {
    let run = Run::of(sample("links.core"));
    let rules = [
        Rule::SpawnLink,
        Rule::TermExc,
        Rule::ExitTerm,
        Rule::ExitConv,
        Rule::Remove,
    ];
    assert_snapshot!(
        "explanations",
        rules
            .map(|it| run.explanation(run.first(it)))
            .join("\n====\n")
    );
}

#[test]
fn a_step_after_another_processs_is_told_from_its_own_past() {
    let run = Run::of(sample("ping_pong.core"));
    let turn = (run.steps.iter())
        .position(|it| it.pid() != run.steps[0].pid() && it.has_moved())
        .unwrap();
    let explanation = run.explanation(turn);
    assert!(
        run.sentence(turn)
            .to_string()
            .contains("'pong'/0 is entered")
    );
    assert!(
        explanation.contains("premise of Seq, in <0.81.0>")
            && explanation.contains("premise of NOther")
    );
}

#[test]
fn each_rule_is_asked_about_and_each_wrong_choice_is_refuted() {
    let mut told = String::new();
    for rule in naming_rules() {
        let run = Run::of(rule.example());
        let (program, step) = (run.program(), run.first(rule));
        let mut quiz = Quiz::new(1);
        let question = quiz
            .question_on(
                Topic::NextRule,
                program,
                &run.steps[step - 1],
                RuleSet::NONE,
            )
            .unwrap();
        assert_eq!(
            (question.choices().len(), question.position_of(rule)),
            (4, Some(question.correct()))
        );
        let above = quiz.question_on(Topic::Conclusion, program, &run.steps[step], RuleSet::NONE);
        for question in above.iter().chain([&question]) {
            let wrong = (0..4).filter(|&it| it != question.correct());
            let verdicts: Vec<_> = wrong
                .map(|it| quiz.answer(program, question, it, 1000)[0].to_string())
                .collect();
            assert!(
                verdicts
                    .iter()
                    .all(|it| it.contains(" needs ") && it.contains(", but ")),
                "{verdicts:?}"
            );
            if [Rule::Send, Rule::ExitConv, Rule::PeekNone].contains(&rule) {
                let configuration = text(&question.configuration(program, WIDTH));
                told += &format!(
                    "{configuration}{}\n{}\n\n",
                    question.prompt(),
                    verdicts.join("\n")
                );
            }
        }
    }
    assert_snapshot!("questions", told);
}

#[test]
fn the_rule_above_a_step_is_asked_for_until_it_is_known() {
    let run = Run::of(sample("ping_pong.core"));
    let (mut quiz, mut asked) = (Quiz::new(0), Vec::new());
    for node in &run.steps {
        while let Some(question) = quiz.question(run.program(), node, RuleSet::NONE) {
            if question.topic() == Topic::Conclusion {
                asked.push(question.choices()[question.correct()].to_string());
            }
            quiz.answer(run.program(), &question, question.correct(), WIDTH);
        }
    }
    asked.sort();
    assert_eq!(asked, ["NArrive", "NOther", "NSend", "NSpawn", "Seq"]);
}

#[test]
fn fallout_is_foretold_only_past_handlers_that_pass_it_on() {
    let foretold = |module: &str, raise: &str| {
        let run = Run::of(&format!(
            "module '{module}' ['main'/0] attributes [] 'main'/0 = fun () ->
             do call 'erlang':'spawn_link'(fun () ->
                 try call 'erlang':'{raise}'(1) of X -> X catch <C, R, D> -> primop 'raise'(D, R))
             receive after 'infinity' -> 0 end"
        ));
        let raises = run.steps.iter().filter(|it| it.just_raised().is_some());
        Vec::from_iter(raises.map(|it| Fallout::of(run.program(), it).map(|it| it.is_conditional)))
    };
    assert_eq!(foretold("own", "error"), [None, Some(false), None]);
    assert_eq!(
        foretold("gen_server", "error"),
        [Some(true), Some(false), None]
    );
    assert_eq!(foretold("gen_server", "throw"), [None, Some(false), None]);
}
