//! The quiz, which steps the run as the student answers.

use anyhow::{Result, bail};
use crossterm::event::{KeyCode, KeyEvent};

use super::app::App;
use super::console::cancels;
use super::execute::Flow;
use super::state::Page;
use super::widget::scroll::Scroll;
use crate::debugger::{Command, Motion};
use crate::notation::Line;
use crate::teach::{Question, Quiz};

/// How many steps are passed in search of one that is not hidden.
const MAX_UNASKED: usize = 20_000;

pub struct Quizzing {
    pub quiz: Quiz,
    pub question: Question,
    /// The choice that Enter takes.
    pub cursor: usize,
    pub verdict: Option<Vec<Line>>,
    pub scroll: Scroll,
}

impl App<'_> {
    pub fn start_quiz(&mut self, seed: Option<u64>) -> Result<Flow> {
        if self.state.debugger().outcome().is_some() {
            bail!("the run has ended, so there is no step to predict; Home goes to its start");
        }
        self.state.overlays.clear();
        self.state.next_tick = None;
        self.execute_on(self.state.active, Command::Follow(None))?;
        self.execute(Command::Frame(None))?;
        self.ask(Quiz::new(seed.unwrap_or_else(|| fastrand::u64(..))), false);
        Ok(Flow::Done)
    }

    pub fn press_in_quiz(&mut self, key: KeyEvent) {
        let Some(quizzing) = &mut self.state.quiz else {
            return;
        };
        let choices = quizzing.question.choices().len();
        let is_open = quizzing.verdict.is_none();
        match key.code {
            _ if cancels(key) => self.end_quiz(),
            KeyCode::Char('q') => self.end_quiz(),
            KeyCode::Up | KeyCode::Char('k') if is_open => {
                quizzing.cursor = (quizzing.cursor + choices - 1) % choices
            }
            KeyCode::Down | KeyCode::Char('j') if is_open => {
                quizzing.cursor = (quizzing.cursor + 1) % choices
            }
            KeyCode::Up | KeyCode::Char('k') => quizzing.scroll = quizzing.scroll.by(-1),
            KeyCode::Down | KeyCode::Char('j') => quizzing.scroll = quizzing.scroll.by(1),
            KeyCode::Enter if is_open => {
                let chosen = quizzing.cursor;
                self.answer(chosen);
            }
            KeyCode::Char('?') if is_open => self.answer(choices),
            KeyCode::Char(digit @ '1'..='9')
                if is_open && digit as usize - ('1' as usize) < choices =>
            {
                self.answer(digit as usize - '1' as usize);
            }
            _ if is_open => self
                .state
                .say(format!("answer with 1 to {choices}; Esc ends the quiz")),
            KeyCode::Enter | KeyCode::Right | KeyCode::Char(' ' | 'l') => self.next_question(),
            _ => self.state.say("Enter goes on to the next question"),
        }
    }

    /// An index past the choices gives up.
    pub fn answer(&mut self, chosen: usize) {
        let program = self.state.sides[self.state.active].debugger.program();
        if let Some(it) = self.state.quiz.as_mut().filter(|it| it.verdict.is_none()) {
            let width = usize::from(self.frame.area().width.saturating_sub(4)).max(1);
            let measure = self.state.look.measure(width);
            it.verdict = Some(it.quiz.answer(program, &it.question, chosen, measure));
            (it.cursor, it.scroll) = (chosen, Scroll::default());
        }
    }

    fn next_question(&mut self) {
        if let Some(Quizzing { quiz, question, .. }) = self.state.quiz.take() {
            self.ask(quiz, question.is_about_next_rule());
        }
    }

    /// Goes to the next step that there is a question on, or else shows the score.
    fn ask(&mut self, quiz: Quiz, mut steps_first: bool) {
        for _ in 0..MAX_UNASKED {
            let next = Motion::Goto(self.state.debugger().step() + 1);
            if steps_first && self.execute_on(self.state.active, next.into()).is_err() {
                break;
            }
            let debugger = self.state.debugger();
            if debugger.outcome().is_some() {
                break;
            }
            if let Some(question) =
                quiz.question(debugger.program(), debugger.machine(), debugger.hidden())
            {
                self.state.quiz = Some(Quizzing {
                    quiz,
                    question,
                    cursor: 0,
                    verdict: None,
                    scroll: Scroll::default(),
                });
                return;
            }
            steps_first = true;
        }
        self.state.open(Page::Score(quiz));
    }

    fn end_quiz(&mut self) {
        match self.state.quiz.take() {
            Some(Quizzing { quiz, .. }) if quiz.score() != (0, 0) => {
                self.state.open(Page::Score(quiz))
            }
            _ => self.state.say("the quiz is over"),
        }
    }
}
