use std::collections::BTreeSet;

use insta::assert_snapshot;

use super::{Run, WIDTH, load, sample, text};
use crate::load::samples;
use crate::machine::{Group, Rule, RuleSet};
use crate::teach::form::{FrameForm, LeftSide, RedexForm, relatives};
use crate::teach::obstacle::obstacle;
use crate::teach::quiz::Topic;
use crate::teach::{Plan, Question, Quiz};

fn question(run: &Run, step: usize, topic: Topic, seed: u64) -> Question {
    let asked = Quiz::new(seed).question_on(topic, run.program(), &run.steps[step], RuleSet::NONE);
    asked.unwrap()
}

fn labels(question: &Question) -> Vec<String> {
    question.choices().iter().map(|it| it.to_string()).collect()
}

fn plan(text: &str, hidden: RuleSet, count: usize, seed: u64) -> Plan {
    let mut loaded = load(text);
    Plan::draw(&mut loaded.workspace, &loaded.start, hidden, count, seed)
}

#[test]
fn wrong_choices_share_the_redex_or_the_top_frame() {
    for sample in samples::ALL {
        let run = Run::of(sample.text);
        for (step, machine) in run.steps[..run.last()].iter().enumerate() {
            let right = run.steps[step + 1].rule().unwrap();
            if !right.is_sequential() {
                continue;
            }
            let machine = machine.seen_from(run.steps[step + 1].pid()).unwrap();
            let redex = RedexForm::of(run.program(), machine.redex());
            let top = machine.stack().top().map(FrameForm::of);
            let labels = labels(&question(&run, step, Topic::NextRule, 1));
            let offered: BTreeSet<_> = labels.iter().filter_map(|it| Rule::named(it)).collect();
            assert!(offered.len() >= 3 && offered.contains(&right), "{labels:?}");
            for rule in offered {
                let left = LeftSide::of(rule);
                // A rule that names no frame takes any top frame.
                let is_plausible = left.redex == redex || left.frame.is_none() || left.frame == top;
                assert!(
                    is_plausible || relatives(right).contains(rule),
                    "{rule} for {right}"
                );
            }
        }
    }
}

#[test]
fn the_place_of_the_right_choice_tells_nothing() {
    let run = Run::of(sample("length_guard.core"));
    let asked = (0..40).map(|seed| question(&run, 2, Topic::NextRule, seed));
    let (mut places, mut offers_stuck) = (BTreeSet::new(), BTreeSet::new());
    for question in asked {
        places.insert(question.position_of(Rule::SCaseSuccess).unwrap());
        offers_stuck.insert(labels(&question).iter().any(|it| it.contains("stuck")));
    }
    assert_eq!((places.len(), offers_stuck.len()), (4, 2));
}

#[test]
fn a_program_of_the_papers_syntax_is_offered_no_extension() {
    let run = Run::of(sample("nested_handlers.core"));
    for step in 0..run.last() {
        let question = question(&run, step, Topic::NextRule, 3);
        assert!(
            Group::Extension
                .rules()
                .iter()
                .all(|it| question.position_of(it).is_none())
        );
    }
}

#[test]
fn each_wrong_rule_is_told_what_it_lacks() {
    use Rule::*;
    let cases: [(&str, usize, &[Rule]); 11] = [
        ("let <X> = {1} in X", 0, &[PLet, PLetRec]),
        ("let <X> = {1} in X", 2, &[PParams0, SParams]),
        ("let <X> = {1} in X", 3, &[PParams, STuple]),
        ("let <X> = {1} in X", 4, &[SParams, PValue, PLet]),
        ("let <X> = {1} in X", 6, &[STuple]),
        ("{1, 2}", 3, &[PParams]),
        (
            "case 1 of <0> when 'true' -> 2 end",
            2,
            &[SCaseSuccess, SCaseFalse, ExcCase],
        ),
        ("case 1 of <0> when 'true' -> 2 end", 3, &[SCaseFail]),
        ("case 1 of <X> when 'false' -> 2 end", 2, &[SCaseFail]),
        ("case 1 of <X> when 'false' -> 2 end", 4, &[PCaseTrue]),
        (
            "try apply 1() of <X> -> X catch <C, R> -> R",
            5,
            &[ExcProp, PTry],
        ),
    ];
    let mut told = String::new();
    for (program, step, rules) in cases {
        let run = Run::of(program);
        told += &format!("==== {program}, step {step}\n");
        for &rule in rules {
            told += &format!(
                "{}\n",
                obstacle(run.program(), &run.steps[step], rule).unwrap()
            );
        }
    }
    assert_snapshot!("obstacles", told);
}

#[test]
fn each_frame_is_told_whether_it_catches() {
    let run = Run::of(
        "try {try let <X> = apply 1() in X of <A> -> A catch <C, R> -> 1} \
        of <B> -> B catch <C, R> -> 2",
    );
    let question = question(&run, run.first(Rule::PParams0), Topic::Handler, 0);
    let mut told = text(&question.configuration(run.program(), WIDTH));
    for (index, label) in labels(&question).iter().enumerate() {
        let mut quiz = Quiz::new(0);
        let verdict = quiz.answer(run.program(), &question, index, WIDTH);
        assert_eq!(quiz.score() == (1, 1), label.starts_with("frame 3:"));
        told += &format!("\n> {label}\n{}", text(&verdict));
    }
    assert_snapshot!("handler", told);
}

#[test]
fn a_raise_is_asked_about_twice_and_mistakes_are_remembered() {
    let run = Run::of(sample("length_guard.core"));
    let (program, machine) = (run.program(), &run.steps[13]);
    let mut quiz = Quiz::new(5);
    let handler = quiz.question(program, machine, RuleSet::NONE).unwrap();
    quiz.answer(
        program,
        &handler,
        handler.position_of_frame(2).unwrap(),
        WIDTH,
    );
    assert_eq!(quiz.score(), (1, 1));
    let rule = quiz.question(program, machine, RuleSet::NONE).unwrap();
    let verdict = quiz.answer(
        program,
        &rule,
        rule.position_of(Rule::ExcTry).unwrap(),
        WIDTH,
    );
    assert_eq!(Some(rule.correct()), rule.position_of(Rule::ExcProp));
    assert!(quiz.question(program, machine, RuleSet::NONE).is_none());
    assert_eq!(
        (quiz.score(), quiz.to_revise()),
        ((1, 2), Rule::ExcProp.into())
    );
    assert_snapshot!("report", text(&verdict) + "\n" + &text(&quiz.report(WIDTH)));
}

#[test]
fn hidden_rules_are_not_asked() {
    let text = sample("length_guard.core");
    let run = Run::of(text);
    let hidden = RuleSet::routine() | Group::Exception.rules();
    let asked = plan(text, hidden, 100, 0).questions;
    assert_eq!(asked, [12, 16, 19].map(|step| (step, Topic::NextRule)));
    let is_asked = |step: &usize| {
        Quiz::new(0)
            .question(run.program(), &run.steps[*step], hidden)
            .is_some()
    };
    assert_eq!(
        Vec::from_iter((0..=run.last()).filter(is_asked)),
        [12, 16, 19]
    );
}

#[test]
fn a_plan_asks_each_rule_once_before_any_twice_and_follows_its_seed() {
    let text = sample("propagation.core");
    let run = Run::of(text);
    let asked = |seed| plan(text, RuleSet::NONE, 10, seed).questions;
    let subjects: BTreeSet<_> = (asked(1).into_iter())
        .map(|(step, topic)| {
            (topic == Topic::NextRule).then(|| run.steps[step as usize + 1].rule())
        })
        .collect();
    assert!(subjects.len() == 10 && subjects.contains(&None));
    assert_eq!(asked(1), asked(1));
    assert_ne!(asked(1), asked(2));
}

#[test]
fn an_endless_run_is_asked_about_up_to_the_horizon() {
    let plan = plan(sample("endless.core"), RuleSet::NONE, 20, 0);
    assert_eq!((plan.questions.len(), plan.steps), (20, Plan::HORIZON));
    assert!(plan.outcome.is_none());
}

#[test]
fn being_stuck_is_always_asked_about() {
    let run = Run::of(sample("stuck.core"));
    let asked = plan(sample("stuck.core"), RuleSet::NONE, 1, 9).questions;
    assert_eq!(asked, [(run.last() as u64, Topic::NextRule)]);
    let question = question(&run, run.last(), Topic::NextRule, 9);
    let chosen = question.position_of(Rule::PLet).unwrap();
    let mut quiz = Quiz::new(9);
    quiz.answer(run.program(), &question, chosen, WIDTH);
    assert_eq!(quiz.score(), (0, 1));
    assert_eq!(
        labels(&question)[question.correct()],
        "none: the machine is stuck"
    );
}

#[test]
fn a_term_that_could_be_code_or_a_value_is_said_to_be_one() {
    let run = Run::of("let <X> = {} in X");
    let prompt = |step| {
        question(&run, step, Topic::NextRule, 0)
            .prompt()
            .to_string()
    };
    assert_eq!(prompt(0), "Which rule applies next?");
    assert!(prompt(1).starts_with("The redex is code, not a result."));
    assert!(prompt(4).starts_with("The redex was substituted for X."));
}
