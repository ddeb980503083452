//! The import dialog. A file that leaves nothing to ask opens without it.

use super::reader::{Bytes, PROGRAM, PreviewReply, Request};
use super::{Source, columns, download_template, questions};
use crate::formats::import::preview::Preview;
use crate::formats::import::{Demands, Options};
use crate::formats::read_instance;
use crate::model::Instance;
use crate::web::text::sentence;
use crate::web::widgets::Dialog;
use crate::web::worker::Worker;
use gloo::timers::callback::Timeout;
use std::rc::Rc;
use yew::prelude::*;

/// Most files are read sooner, and a dialog that came and went would only flash.
const QUIET_MILLISECONDS: u32 = 400;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub files: Rc<Vec<Source>>,
    /// Gets the instance and the notes on how it was read.
    pub on_open: Callback<(Instance, Vec<String>)>,
    pub on_close: Callback<()>,
}

pub enum Message {
    Replied(Result<Box<PreviewReply>, String>),
    Slow,
    Change(Options),
    Open,
    Failed(String),
}

pub struct Importer {
    worker: Worker,
    _timer: Timeout,
    is_slow: bool,
    options: Options,
    /// The latest preview, and whether it is the one for `options`.
    preview: Option<Preview>,
    is_current: bool,
    /// Open was pressed before the preview had caught up with the last change.
    opens_when_current: bool,
    /// Commodities are suggested once, so that the user can turn them down.
    has_suggested: bool,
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
        worker.send(&Request::Load(context.props().files.iter().map(file).collect()));
        worker.send(&Request::Preview(Options::default()));
        Self {
            worker,
            _timer: Timeout::new(QUIET_MILLISECONDS, move || timer.send_message(Message::Slow)),
            is_slow: false,
            options: Options::default(),
            preview: None,
            is_current: false,
            opens_when_current: false,
            has_suggested: false,
            failure: None,
        }
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        match message {
            Message::Replied(Ok(reply)) if reply.0 == self.options => self.show(reply.1),
            Message::Replied(Ok(_)) => {}
            Message::Replied(Err(cause)) => {
                self.failure = Some(format!("the reader stopped: {cause}"))
            }
            Message::Failed(cause) => self.failure = Some(cause),
            Message::Slow => self.is_slow = true,
            Message::Change(options) => self.change(options),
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
        let preview = self.preview.as_ref().filter(|it| !it.tables.is_empty() || it.gaps.is_some());
        let name = match &props.files[..] {
            [file] => file.name.clone(),
            files => format!("{} files", files.len()),
        };
        let verb = if preview.is_none() && error.is_some() { "Could not open" } else { "Open" };
        let (change, on_error) = (link.callback(Message::Change), link.callback(Message::Failed));
        let network = preview.and_then(|it| it.network.as_ref());
        html! {
            <Dialog title={format!("{verb} {name}")} wide={preview.is_some()} on_close={&props.on_close}>
                <div class="import" hidden={preview.is_none() && error.is_some()}
                    aria-busy={(!self.is_current && error.is_none()).to_string()}>
                    if let Some(preview) = preview {
                        {questions::view(preview, &self.options, &change)}
                        {columns::view(&preview.tables, &self.options, &change)}
                    } else if error.is_none() {
                        <p class="hint" role="status">{"Reading…"}</p>
                    }
                    <div class="outcome" role="status">
                        if let Some(network) = network {
                            <strong>{&network.summary}</strong>
                            <ul class="hint">{ for network.notes.iter().map(|note| html!(<li>{note}</li>)) }</ul>
                        }
                    </div>
                </div>
                if let Some(error) = error {
                    <p class="card failure" role="alert">{sentence(error)}</p>
                }
                <div class="actions">
                    <p>
                        <button type="button" class="link" onclick={move |_| download_template(on_error.clone())}>
                            {"Download a template"}
                        </button>
                    </p>
                    <button type="button" onclick={props.on_close.reform(|_| ())}>
                        {if preview.is_none() && error.is_some() { "Close" } else { "Cancel" }}
                    </button>
                    if preview.is_some() {
                        <button type="button" class="primary" disabled={network.is_none()}
                            onclick={link.callback(|_| Message::Open)}>{"Open network"}</button>
                    }
                </div>
            </Dialog>
        }
    }
}

impl Importer {
    fn change(&mut self, options: Options) {
        self.worker.send(&Request::Preview(options.clone()));
        (self.options, self.is_current) = (options, false);
    }

    fn show(&mut self, preview: Preview) {
        self.opens_when_current |= self.preview.is_none() && preview.is_plain;
        self.is_current = true;
        // A bare topology starts with something to solve.
        let hub = preview.gaps.as_ref().and_then(|gaps| gaps.hubs.first());
        if let Some(hub) = hub.filter(|_| !self.has_suggested) {
            self.has_suggested = true;
            let (demands, stretch) =
                (Some(Demands::Hub(hub.clone())), Some(questions::USUAL_STRETCH));
            self.change(Options { demands, stretch, ..self.options.clone() });
        } else if self.options.demands.is_some() && preview.gaps.is_some() && hub.is_none() {
            // A change of roles has turned a table into the commodities.
            self.change(Options { demands: None, stretch: None, ..self.options.clone() });
        }
        self.preview = Some(preview);
    }

    /// Says whether there was a network to hand over.
    fn open(&mut self, props: &Props) -> bool {
        let Some(network) = self.preview.as_ref().and_then(|it| it.network.as_ref()) else {
            return false;
        };
        match read_instance(network.json.as_bytes()) {
            Ok(instance) => props.on_open.emit((instance, network.notes.clone())),
            Err(error) => {
                self.failure = Some(error.to_string());
                return false;
            }
        }
        true
    }
}
