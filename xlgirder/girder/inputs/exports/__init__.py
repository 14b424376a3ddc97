"""Reading the tables of member forces that analysis programs export, such as SAP2000's, without any editing."""
