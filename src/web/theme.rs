//! Light, dark, or whichever the system asks for.

use gloo::utils::{document_element, window};

/// `www/boot.js` reads this key, so that the first paint already has the theme.
const KEY: &str = "ndsr.theme";
const ATTRIBUTE: &str = "data-theme";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theme {
    System,
    Light,
    Dark,
}

impl Theme {
    pub const ALL: [Self; 3] = [Self::System, Self::Light, Self::Dark];

    pub fn name(self) -> &'static str {
        ["system", "light", "dark"][self as usize]
    }

    pub fn chosen() -> Self {
        let name = document_element().get_attribute(ATTRIBUTE).unwrap_or_default();
        Self::ALL.into_iter().find(|theme| theme.name() == name).unwrap_or(Self::System)
    }

    /// Lets `look` see this theme's styles, without showing them.
    pub fn during<T>(self, look: fn() -> T) -> T {
        let show = |theme: Self| document_element().set_attribute(ATTRIBUTE, theme.name());
        let (chosen, _) = (Self::chosen(), show(self));
        let seen = look();
        let _ = show(chosen);
        seen
    }

    pub fn choose(self) -> Self {
        let _ = document_element().set_attribute(ATTRIBUTE, self.name());
        if let Ok(Some(storage)) = window().local_storage() {
            let _ = storage.set_item(KEY, self.name());
        }
        self
    }
}
