//! What crosses between the page and the reader.

use serde::{Deserialize, Serialize};

/// The user's text by the key of a question or the address of a column.
pub type Answers = Vec<(String, String)>;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    pub sections: Vec<Section>,
    pub tables: Vec<Table>,
    /// Whether there is nothing to ask, so that the network can open at once.
    pub is_plain: bool,
    pub network: Option<Network>,
    /// Why there is no network, unless a column's doubt says so.
    pub error: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Section {
    pub title: String,
    pub text: String,
    pub questions: Vec<Question>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Question {
    pub key: String,
    pub label: String,
    pub answer: String,
    /// Each answer and how people read it. With none, the answer is typed.
    pub choices: Vec<(String, String)>,
    /// What no answer means.
    pub placeholder: String,
    pub remark: Option<Remark>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Remark {
    Hint(String),
    /// The answer was used, but may not give the design that is wanted.
    Warning(String),
    /// Why the answer was not used.
    Refusal(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub title: String,
    pub columns: Vec<Column>,
    /// The roles to choose from, and how people read them.
    pub roles: Vec<(String, String)>,
    pub first_rows: Vec<Vec<String>>,
    /// A sentence, if no column has a role that the table needs.
    pub missing: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Column {
    pub heading: String,
    pub address: String,
    pub role: String,
    /// If the role is only a guess, a sentence and the roles that would settle it.
    pub doubt: Option<(String, Vec<String>)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Network {
    /// The instance, in our JSON.
    pub json: String,
    pub summary: String,
    pub notes: Vec<String>,
}

impl Preview {
    /// So that a control keeps what was chosen while the next preview is on its way.
    pub fn show_answer(&mut self, key: &str, answer: &str) {
        for question in self.sections.iter_mut().flat_map(|it| &mut it.questions) {
            if question.key == key {
                question.answer = answer.into();
            }
        }
        for column in self.tables.iter_mut().flat_map(|it| &mut it.columns) {
            if column.address == key {
                column.role = answer.into();
            }
        }
    }

    pub fn has_refusal(&self) -> bool {
        let mut questions = self.sections.iter().flat_map(|it| &it.questions);
        questions.any(|question| matches!(question.remark, Some(Remark::Refusal(_))))
    }
}
