use std::fmt;
use std::str::FromStr;

use rmauth_hdl::{Net, Netlist, Node};

use crate::error::{Error, Result};

/// A net stuck at a value, spelt `NET=0` or `NET=1`. Nets are numbered within one design.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    pub(crate) net: Net,
    pub(crate) value: bool,
}

impl Fault {
    pub(crate) fn inject(self, netlist: &Netlist) -> Result<Netlist> {
        let (mut broken, last) = (netlist.clone(), netlist.nodes.len() - 1);
        match broken.nodes.get_mut(self.net as usize) {
            Some(Node::Constant(_)) | None => {
                return Err(Error::Usage(format!("there is no net {}: use 2 to {last}", self.net)));
            }
            Some(node) => *node = Node::Constant(self.value),
        }
        Ok(broken)
    }
}

impl FromStr for Fault {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.split_once('=').map(|(net, value)| (net.parse(), value)) {
            Some((Ok(net), value @ ("0" | "1"))) => Ok(Self { net, value: value == "1" }),
            _ => Err(Error::Usage("a fault is a net's number and its value, such as 120=1".into())),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.net, u8::from(self.value))
    }
}
