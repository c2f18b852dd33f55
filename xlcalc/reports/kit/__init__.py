"""The page kit: it lays out sheets and hands out cell addresses, so that no report holds one."""
