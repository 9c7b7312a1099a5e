//! What a reader left out or assumed, kept short however often it happens.

use crate::network::Network;
use crate::text::quoted;

const MOST_UNUSED_SHOWN: usize = 8;

#[derive(Default)]
pub struct Notes {
    sentences: Vec<String>,
    unused: Vec<String>,
    about_direction: Option<&'static str>,
}

impl Notes {
    pub fn add(&mut self, sentence: &str) {
        if !self.sentences.iter().any(|earlier| earlier == sentence) {
            self.sentences.push(sentence.to_owned());
        }
    }

    /// Adds a sentence that matters only if some link turns out to differ from its reverse.
    pub fn add_if_directed(&mut self, sentence: &'static str) {
        self.about_direction = Some(sentence);
    }

    /// Records a part of the file that plays no part in the network.
    pub fn unused(&mut self, kind: &str, text: &str) {
        if self.unused.len() <= MOST_UNUSED_SHOWN {
            let entry = match text.trim() {
                "" => format!("{kind} with no name"),
                text => format!("{kind} {}", quoted(text)),
            };
            if !self.unused.contains(&entry) {
                self.unused.push(entry);
            }
        }
    }

    pub fn into_sentences(mut self, network: &Network) -> Vec<String> {
        if let Some(overflow) = self.unused.get_mut(MOST_UNUSED_SHOWN) {
            "and more".clone_into(overflow);
        }
        if !self.unused.is_empty() {
            self.sentences
                .push(format!("not used: {}", self.unused.join(", ")));
        }
        let about_direction = self.about_direction.filter(|_| is_directed(network));
        self.sentences.extend(about_direction.map(str::to_owned));
        self.sentences
    }
}

fn is_directed(network: &Network) -> bool {
    network.indices().any(|robot| {
        let heard = network
            .links_into(robot)
            .map(|link| (link.from, &link.gain));
        !heard.eq(network.links_from(robot).map(|link| (link.to, &link.gain)))
    })
}
