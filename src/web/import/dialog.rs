//! The dialog that imports files, or sets up the open network. A file that leaves nothing to ask
//! opens without it.

use super::reader::{Bytes, PROGRAM, Request, unpack_preview};
use super::{columns, downloads::download_template, questions};
use crate::formats::import::Source;
use crate::formats::import::preview::{Answers, Network, Preview};
use crate::formats::read_instance;
use crate::model::{Draft, Instance};
use crate::web::text::sentence;
use crate::web::widgets::Dialog;
use crate::web::worker::Worker;
use gloo::timers::callback::Timeout;
use std::rc::Rc;
use yew::prelude::*;

/// Most files are read sooner, and a dialog that came and went would only flash.
const QUIET_MILLISECONDS: u32 = 400;
/// A picture of more arcs would show nothing, and hold up each answer.
const MOST_SKETCHED: usize = 5000;

/// Files to read, and what the user said of them if they were read before.
#[derive(PartialEq)]
pub struct Reading {
    pub files: Rc<Vec<Source>>,
    pub answers: Option<Answers>,
    /// The one file is the open network, and the outcome takes its place.
    pub in_place: bool,
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub reading: Rc<Reading>,
    /// Gets the instance, the notes on how it was read, and what it takes to read it again.
    pub on_open: Callback<(Instance, Vec<String>, Reading)>,
    pub on_close: Callback<()>,
    /// Draws the network as the answers make it.
    pub sketch: Callback<Rc<Draft>, Html>,
}

pub enum Message {
    Replied(Result<Bytes, String>),
    Slow,
    Answer((String, String)),
    Open,
    Failed(String),
}

pub struct Importer {
    worker: Worker,
    _timer: Timeout,
    is_slow: bool,
    answers: Answers,
    /// The latest preview, and whether it is the one for `answers`.
    preview: Option<Preview>,
    is_current: bool,
    /// The network of the latest preview.
    draft: Option<Rc<Draft>>,
    /// Open was pressed before the preview had caught up with the last change.
    opens_when_current: bool,
    failure: Option<String>,
}

impl Component for Importer {
    type Message = Message;
    type Properties = Props;

    fn create(context: &Context<Self>) -> Self {
        let (replies, timer) = (context.link().clone(), context.link().clone());
        let worker =
            Worker::spawn(PROGRAM, move |reply| replies.send_message(Message::Replied(reply)));
        let file = |file: &Source| (file.name.clone(), Bytes(file.bytes[..].into()));
        let Reading { files, answers, .. } = &*context.props().reading;
        let answers = answers.clone().unwrap_or_default();
        worker.send(&Request::Load(files.iter().map(file).collect()));
        worker.send(&Request::Preview(answers.clone()));
        Self {
            worker,
            _timer: Timeout::new(QUIET_MILLISECONDS, move || timer.send_message(Message::Slow)),
            is_slow: false,
            answers,
            preview: None,
            is_current: false,
            draft: None,
            opens_when_current: false,
            failure: None,
        }
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        match message {
            Message::Replied(reply) => match reply.and_then(|bytes| unpack_preview(&bytes)) {
                Ok((answers, preview)) if answers == self.answers => {
                    self.show(preview, context.props())
                }
                Ok(_) => {}
                Err(cause) => self.failure = Some(format!("the reader stopped: {cause}")),
            },
            Message::Failed(cause) => self.failure = Some(cause),
            Message::Slow => self.is_slow = true,
            Message::Answer((key, answer)) => self.answer(key, answer),
            Message::Open => self.opens_when_current = true,
        }
        if self.is_current && std::mem::take(&mut self.opens_when_current) {
            return !self.open(context.props());
        }
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let error =
            self.failure.as_ref().or(self.preview.as_ref().and_then(|it| it.error.as_ref()));
        if self.preview.is_none() && error.is_none() && !self.is_slow {
            return html!();
        }
        let (props, link) = (context.props(), context.link());
        let preview =
            self.preview.as_ref().filter(|it| !it.tables.is_empty() || !it.sections.is_empty());
        let name = match &props.reading.files[..] {
            [file] => file.name.clone(),
            files => format!("{} files", files.len()),
        };
        let (in_place, has_failed) = (props.reading.in_place, preview.is_none() && error.is_some());
        let verb = match (in_place, has_failed) {
            (true, _) => "Set up",
            (false, true) => "Could not open",
            (false, false) => "Open",
        };
        let (answer, on_error) = (link.callback(Message::Answer), link.callback(Message::Failed));
        let network = preview.and_then(|it| it.network.as_ref());
        html! {
            <Dialog title={format!("{verb} {name}")} wide={preview.is_some()} on_close={&props.on_close}>
                <div class="import" hidden={has_failed}
                    aria-busy={(!self.is_current && error.is_none()).to_string()}>
                    if let Some(preview) = preview {
                        <div class="questions">{questions::view(preview, &answer)}</div>
                        <div class="result" hidden={network.is_none()}>
                            {self.sketch(props)}
                            <div class="outcome" role="status">{network.map(outcome)}</div>
                        </div>
                        <div class="columns">{columns::view(&preview.tables, &answer)}</div>
                    } else if error.is_none() {
                        <p class="hint" role="status">{"Reading…"}</p>
                    }
                </div>
                if let Some(error) = error {
                    <p class="card failure" role="alert">{sentence(error)}</p>
                }
                <div class="actions">
                    <p>
                        <button type="button" class="link" hidden={in_place} onclick={move |_| download_template(on_error.clone())}>
                            {"Download a template"}
                        </button>
                    </p>
                    <button type="button" onclick={props.on_close.reform(|_| ())}>
                        {if has_failed { "Close" } else { "Cancel" }}
                    </button>
                    if preview.is_some() {
                        <button type="button" class="primary" disabled={network.is_none()}
                            onclick={link.callback(|_| Message::Open)}>{if in_place { "Apply" } else { "Open network" }}</button>
                    }
                </div>
            </Dialog>
        }
    }
}

impl Importer {
    fn answer(&mut self, key: String, answer: String) {
        self.preview.iter_mut().for_each(|preview| preview.show_answer(&key, &answer));
        self.answers.retain(|(other, _)| *other != key);
        self.answers.push((key, answer));
        self.worker.send(&Request::Preview(self.answers.clone()));
        self.is_current = false;
    }

    fn show(&mut self, preview: Preview, props: &Props) {
        let is_first = self.preview.is_none() && props.reading.answers.is_none();
        self.opens_when_current |= is_first && preview.is_plain;
        let read = preview.network.as_ref().map(|it| read_instance(it.json.as_bytes())).transpose();
        self.failure = read.as_ref().err().map(ToString::to_string);
        self.draft = read.ok().flatten().map(|instance| Rc::new(instance.data().clone()));
        (self.preview, self.is_current) = (Some(preview), true);
    }

    /// Says whether there was a network to hand over.
    fn open(&mut self, props: &Props) -> bool {
        let preview = self.preview.as_ref().filter(|preview| !preview.has_refusal());
        let network = preview.and_then(|it| it.network.as_ref());
        let instance =
            self.draft.as_ref().and_then(|draft| Instance::new(Draft::clone(draft)).ok());
        let Some((network, instance)) = network.zip(instance) else { return false };
        let Reading { files, in_place, .. } = &*props.reading;
        let reading = Reading {
            files: files.clone(),
            answers: Some(self.answers.clone()),
            in_place: *in_place,
        };
        props.on_open.emit((instance, network.notes.clone(), reading));
        true
    }

    fn sketch(&self, props: &Props) -> Option<Html> {
        let draft = self.draft.clone().filter(|draft| draft.arcs.len() <= MOST_SKETCHED)?;
        Some(props.sketch.emit(draft))
    }
}

fn outcome(Network { summary, notes, .. }: &Network) -> Html {
    html! {
        <>
            <strong>{summary}</strong>
            <ul class="hint">{ for notes.iter().map(|note| html!(<li>{note}</li>)) }</ul>
        </>
    }
}
